"""The engineering of Anchor Karte: `calculate("retension", {...})` gives a result and its working.

Nothing here reads a clock, a file or a database.
"""

from calc_core.catalogue import CATALOGUE, calculate
from calc_core.declaration import CalculationError

__all__ = ["CATALOGUE", "CalculationError", "calculate"]
