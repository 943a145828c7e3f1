import os

from django.core.wsgi import get_wsgi_application
from django.db.backends.signals import connection_created

from anchors_mgmt.database_deadline import set_deadline

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchors_mgmt.config.settings")

application = get_wsgi_application()
connection_created.connect(set_deadline)
