"""What is happening to a site, for its page, its reports and its work orders."""

from inspections.diagnosis.site import DIAGNOSED_FIELDS, Diagnosis, diagnose
from inspections.diagnosis.slope_rows import SlopeRow, slope_rows

__all__ = ["DIAGNOSED_FIELDS", "Diagnosis", "SlopeRow", "diagnose", "slope_rows"]
