from calc_core.concrete.aij_bonded import BONDED
from calc_core.concrete.aij_expansion import EXPANSION
from calc_core.concrete.anchor_bird import ANCHOR_BIRD
from calc_core.concrete.hung_fixture import HUNG_FIXTURE
from calc_core.concrete.jsce_anchor import ANCHOR
from calc_core.concrete.jsce_loads import BACKUP_LOAD, FIXTURE_LOADS

CALCULATIONS = (HUNG_FIXTURE, FIXTURE_LOADS, BACKUP_LOAD, ANCHOR, EXPANSION, BONDED, ANCHOR_BIRD)
