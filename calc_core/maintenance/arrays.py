from typing import Any

import numpy as np
from numpy.typing import NDArray

Values = NDArray[Any]


def run_means(values: Values, starts: Values) -> Values:
    """Means along the first axis, over the runs that begin at `starts`."""
    return (np.add.reduceat(values, starts).T / np.diff(starts, append=len(values))).T
