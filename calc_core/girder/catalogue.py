from calc_core.declaration import Calculation

CALCULATIONS: tuple[Calculation, ...] = ()
