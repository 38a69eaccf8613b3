"""Array types. Money in a float array is whole cents, which floats hold exactly."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Indices = NDArray[np.intp]

WANTED, UNWANTED, DTI_FREED, PAYMENTS_FREED, INTEREST_SAVED = range(5)
SUMS = 5
"""A debt set matters only through five sums over the debts it pays: these are their rows."""
