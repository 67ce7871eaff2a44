"""Units and constants, and the array type that every function uses."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

AU_KM = 149_597_870.7
J2000_JD = 2_451_545.0
DAYS_PER_YEAR = 365.25
DAYS_PER_CENTURY = 36_525.0
SECONDS_PER_DAY = 86_400.0
SUN_GM_KM3_PER_DAY2 = 1.32712440041e11 * SECONDS_PER_DAY**2
TURN_RAD = 2 * np.pi
