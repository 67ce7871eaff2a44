"""`clock-rate`: time passes too fast or too slowly.

Example: `T = days / 36500`.
Effect: every planet drifts along its orbit, further with each year from the epoch.
Test: the prediction is made with each of the usual wrong years.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from kepler import AU_KM, J2000_JD
from kepler.constants import DAYS_PER_YEAR, Array
from kepler.elements import third_law_period_days

from ....core.clocks import UNIX_ZERO_JD
from ....core.wording import figure
from ...track import Track
from ..base.account import Account
from ..base.cause import Clock, Fitted

OTHER_YEARS = {365.0: "365 days", 365.2422: "tropical length", 365.25636: "sidereal length"}
OTHER_YEARS |= {third_law_period_days(AU_KM): "365.2569 days, as in Kepler's third law,"}
CALENDAR_YEAR_DAYS = 365.2425


@dataclass(frozen=True)
class ClockRate(Clock, Fitted):
    name, slot = "clock-rate", "rate"
    fewest_bodies = 2
    #: How fast the model's time passes; None where it counts calendar years of 365 days.
    pace: float | None
    reason: str
    #: The date from which an engine counts, if it is not J2000.
    zero_jd: float | None = None

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        epochs = {row.get("epoch_jd", J2000_JD) for row in (account.rows or {}).values()}
        zeros = [None, *sorted(epochs - {J2000_JD})]
        for days, year in OTHER_YEARS.items():
            reason = f"mixes up years of {year} with Julian ones of 365.25 days (36,525 a century)"
            for pace in (days / DAYS_PER_YEAR, DAYS_PER_YEAR / days):
                yield from (cls(pace, reason, zero_jd) for zero_jd in zeros)
        if not tracks[0].row:
            yield cls(None, "counts every calendar year as 365 days, and so drops the leap days")
            yield cls(-1.0, "subtracts each rate, the speed too, where it should add it")

    def refitted(self, tracks: Sequence[Track], others: Account) -> Self:
        """Counted from whichever date does best, or a time shift would make up the difference."""
        alike = [one for one in self.variants(tracks, others) if one.pace == self.pace]
        return min(alike, key=lambda one: others.plus(one).rms_km(tracks[0]))

    def clock(self, jd: Array, track: Track) -> Array:
        if self.pace:
            zero_jd = self.zero_jd or track.epoch_jd
            return zero_jd + self.pace * (jd - zero_jd)
        years = np.floor(jd - UNIX_ZERO_JD).astype("datetime64[D]").astype("datetime64[Y]")
        into_year = jd - UNIX_ZERO_JD - years.astype("datetime64[D]").astype(float)
        since_2000 = years.astype(float) - 30  # NumPy counts from 1970
        return np.asarray(J2000_JD - 0.5 + 365 * since_2000 + into_year)

    def sentence(self) -> str:
        pace = self.pace or 365 / CALENDAR_YEAR_DAYS
        if pace < 0:
            return f"clock runs backwards: it {self.reason}. Count from the epoch to the date."
        way = "fast" if pace > 1 else "slow"
        return f"clock runs {figure(abs(pace - 1) * 100)}% {way}: it {self.reason}. Count in days."
