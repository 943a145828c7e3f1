from calc_core.maintenance.added_anchors import ADDED_ANCHORS
from calc_core.maintenance.force_trend import FORCE_TREND
from calc_core.maintenance.jack_limit import JACK_LIMIT
from calc_core.maintenance.liftoff_curve import LIFTOFF_CURVE
from calc_core.maintenance.retension import RETENSION
from calc_core.maintenance.slope_displacement import SLOPE_DISPLACEMENT
from calc_core.maintenance.stage import LIFTOFF_STAGE

CALCULATIONS = (
    LIFTOFF_STAGE,
    JACK_LIMIT,
    LIFTOFF_CURVE,
    RETENSION,
    ADDED_ANCHORS,
    SLOPE_DISPLACEMENT,
    FORCE_TREND,
)
