from calc_core.cost.condition_forecast import CONDITION_FORECAST
from calc_core.cost.construction import CONSTRUCTION_COST
from calc_core.cost.discounting import PRESENT_VALUE
from calc_core.cost.lcc import LCC
from calc_core.cost.survey import SURVEY_COST

CALCULATIONS = (SURVEY_COST, LCC, CONSTRUCTION_COST, PRESENT_VALUE, CONDITION_FORECAST)
