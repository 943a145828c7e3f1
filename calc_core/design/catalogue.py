from calc_core.design.allowable import ALLOWABLE_FORCE
from calc_core.design.bearing_body import BEARING_BODY
from calc_core.design.bearing_plate import BEARING_PLATE
from calc_core.design.bond_length import BOND_LENGTH_CALCULATION
from calc_core.design.coating import COATING_LIFE
from calc_core.design.layout import LAYOUT_RULES
from calc_core.design.lockoff_rigorous import LOCKOFF_RIGOROUS
from calc_core.design.lockoff_simple import LOCKOFF_SIMPLE
from calc_core.design.pullout import PULLOUT_PLAN, PULLOUT_RESULT
from calc_core.design.site_works import SITE_WORKS
from calc_core.design.slope_design import SLOPE_DESIGN
from calc_core.design.slope_force import SLOPE_DESIGN_FORCE
from calc_core.design.stability import STRUCTURE_STABILITY
from calc_core.design.stressing_test import STRESSING_TEST
from calc_core.design.structure_displacement import STRUCTURE_DISPLACEMENT
from calc_core.design.waling_seat import WALING_SEAT

CALCULATIONS = (
    SLOPE_DESIGN,
    ALLOWABLE_FORCE,
    SLOPE_DESIGN_FORCE,
    STRUCTURE_STABILITY,
    STRUCTURE_DISPLACEMENT,
    BOND_LENGTH_CALCULATION,
    LAYOUT_RULES,
    BEARING_BODY,
    BEARING_PLATE,
    WALING_SEAT,
    COATING_LIFE,
    LOCKOFF_SIMPLE,
    LOCKOFF_RIGOROUS,
    PULLOUT_PLAN,
    PULLOUT_RESULT,
    STRESSING_TEST,
    SITE_WORKS,
)
