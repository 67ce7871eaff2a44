"""`time-scale`: UTC is taken for the ephemeris's own time, TDB, or the reverse.

Example: a Julian date made from a `Date`, and used as it is.
Effect: the clock is off by delta-T, 69 s today. That is 3,000 km for Mercury.
Test: the prediction is made for dates that are moved by each one's own delta-T.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from kepler.constants import Array

from ....core.clocks import civil_to_tdb, tdb_to_civil
from ...track import Track
from ..base.account import Account
from ..base.cause import Clock


@dataclass(frozen=True)
class TimeScale(Clock):
    name, slot = "time-scale", "shift"
    is_behind: bool

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        return [cls(is_behind=True), cls(is_behind=False)]

    def clock(self, jd: Array, track: Track) -> Array:
        return tdb_to_civil(jd) if self.is_behind else civil_to_tdb(jd)

    def sentence(self) -> str:
        if self.is_behind:
            return "clock takes UTC or UT for TDB, which is 69 s ahead since 2017. Add delta-T."
        return "dates are in UTC or UT, and were taken for TDB. Mark them so, or add delta-T."
