"""The array types of the engine and of the studies that use it."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Index = NDArray[np.intp]
Mask = NDArray[np.bool_]
Labels = NDArray[np.str_]
