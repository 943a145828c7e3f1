from calc_core.maintenance.jack_limit import JACK_LIMIT
from calc_core.maintenance.retension import RETENSION
from calc_core.maintenance.stage import LIFTOFF_STAGE

CALCULATIONS = (LIFTOFF_STAGE, JACK_LIMIT, RETENSION)
