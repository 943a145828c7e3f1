from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('inspections', '0008_notice_of_event'),
    ]

    operations = [
        migrations.AddField(
            model_name='siteclosure',
            name='is_repaired',
            field=models.BooleanField(default=False, verbose_name='Repaired'),
        ),
    ]
