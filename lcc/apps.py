from django.apps import AppConfig


class LccConfig(AppConfig):
    name = "lcc"
    job_handlers = {
        "cost_report": "lcc.documents.comparison_job",
        "cost_study": "lcc.documents.study_job",
        "deterioration_fits": "lcc.fits.fits_job",
        "long_life_plan": "lcc.long_life.jobs.plan_job",
        "plan_adoption": "lcc.long_life.jobs.adoption_job",
    }
