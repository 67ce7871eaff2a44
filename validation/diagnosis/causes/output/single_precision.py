"""`single-precision`: the date is held in a 32-bit float.

Example: `float jd`, or a time that is handed to a shader.
Effect: a Julian date moves in steps of six hours, and the planets jump.
Test: the prediction is made for dates that are rounded so.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from kepler import J2000_JD
from kepler.constants import SECONDS_PER_DAY, Array

from ...track import Track
from ..base.account import Account
from ..base.cause import Clock

# Rounding that moves no date further than this does no more than take UTC for TDB.
DELTA_T_DAYS = 200 / SECONDS_PER_DAY


@dataclass(frozen=True)
class SinglePrecision(Clock):
    name, slot = "single-precision", "precision"
    #: The date from which the float counts.
    zero_jd: float

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        jd = tracks[0].jd
        is_on_whole_hours = np.abs(cls(0.0).clock(jd, tracks[0]) - jd).max() < DELTA_T_DAYS
        return [] if is_on_whole_hours else [cls(0.0), cls(J2000_JD)]

    def clock(self, jd: Array, track: Track) -> Array:
        return (jd - self.zero_jd).astype(np.float32).astype(np.float64) + self.zero_jd

    def sentence(self) -> str:
        held = "the days since J2000" if self.zero_jd else "the Julian date, to a quarter of a day,"
        return f"clock holds {held} in a 32-bit float. Keep time in a double."
