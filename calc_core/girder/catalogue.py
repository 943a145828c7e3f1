from calc_core.girder.bearing import BEARING
from calc_core.girder.erection import ERECTION

CALCULATIONS = (BEARING, ERECTION)
