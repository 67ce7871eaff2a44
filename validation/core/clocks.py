"""Civil time to TDB, and back."""

from functools import cache
from typing import Any

import numpy as np

from kepler.constants import SECONDS_PER_DAY, Array

MJD_ZERO_JD = 2_400_000.5
UNIX_ZERO_JD = 2_440_587.5
TT_MINUS_TAI_SECONDS = 32.184
LEAP_SECONDS_BEGIN_JD = 2_441_317.5
# Until 1972 UTC ran at a rate of its own. Each row of the BIPM's table is (first MJD, offset,
# rate, since): from the first MJD on, TAI - UTC = offset + rate * (MJD - since), in seconds.
_EARLY_UTC = np.array(
    [
        (37_665, 1.845858, 0.0011232, 37_665),
        (38_334, 1.945858, 0.0011232, 37_665),
        (38_395, 3.240130, 0.001296, 38_761),
        (38_486, 3.340130, 0.001296, 38_761),
        (38_639, 3.440130, 0.001296, 38_761),
        (38_761, 3.540130, 0.001296, 38_761),
        (38_820, 3.640130, 0.001296, 38_761),
        (38_942, 3.740130, 0.001296, 38_761),
        (39_004, 3.840130, 0.001296, 38_761),
        (39_126, 4.313170, 0.002592, 39_126),
        (39_887, 4.213170, 0.002592, 39_126),
    ]
)
UTC_BEGINS_JD = MJD_ZERO_JD + _EARLY_UTC[0, 0]


def civil_to_tdb(jd: Array) -> Array:
    """Convert Julian dates to TDB from UTC or, before 1962, universal time, as Horizons does."""
    scale = timescale()
    days, fraction = np.divmod(jd - UNIX_ZERO_JD, 1)
    tdb: Array = scale.utc(1970, 1, 1 + days, 0, 0, fraction * SECONDS_PER_DAY).tdb
    if (universal := jd < UTC_BEGINS_JD).any():
        tdb[universal] = scale.ut1_jd(jd[universal]).tdb
    if (early := ~universal & (jd < LEAP_SECONDS_BEGIN_JD)).any():
        mjd = jd[early] - MJD_ZERO_JD
        _, offset, rate, since = _EARLY_UTC[np.searchsorted(_EARLY_UTC[:, 0], mjd, "right") - 1].T
        seconds = TT_MINUS_TAI_SECONDS + offset + rate * (mjd - since)
        tdb[early] = scale.tt_jd(jd[early], seconds / SECONDS_PER_DAY).tdb
    return tdb


def tdb_to_civil(jd_tdb: Array) -> Array:
    """Convert Julian dates from TDB to civil time. The gap changes so slowly that two rounds do."""
    civil = jd_tdb
    for _ in range(2):
        civil = jd_tdb - (civil_to_tdb(civil) - civil)
    return civil


@cache
def timescale() -> Any:
    """Skyfield's time scales, from the data that it ships with."""
    from skyfield.api import load

    return load.timescale(builtin=True)
