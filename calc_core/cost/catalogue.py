from calc_core.cost.lcc import LCC
from calc_core.cost.survey import SURVEY_COST

CALCULATIONS = (SURVEY_COST, LCC)
