from calc_core.design.allowable import ALLOWABLE_FORCE

CALCULATIONS = (ALLOWABLE_FORCE,)
