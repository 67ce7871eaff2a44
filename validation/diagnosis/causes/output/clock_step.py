"""`clock-step`: the clock jumps by whole days.

Example: a day count that takes every fourth year for a leap year, 1900 too.
Effect: on one side of the jump, every planet is a day off.
Test: the fastest planet's lag is taken on each date. If it is whole days, and changes on only a
few dates, the prediction is made with those jumps.
"""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from kepler.constants import Array

from ....core.dates import format_date, parse_date
from ....core.wording import counted, listing
from ...track import Track
from ..base.account import Account
from ..base.cause import Clock

FEWEST_DATES, MOST_JUMPS = 10, 4
MOST_DAYS_ASKED = 5000


@dataclass(frozen=True)
class ClockStep(Clock):
    name, slot, fitted_numbers = "clock-step", "step", 2
    #: The last date seen before each jump, and the first after it.
    brackets: tuple[tuple[float, float], ...]
    #: How many days the model is ahead before the first jump, and after each.
    days: tuple[int, ...]

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        fastest = min(tracks, key=lambda track: track.size_km)
        if len(fastest.jd) < FEWEST_DATES:
            return
        with suppress(ValueError):
            dense = fastest.densest
            lags = _whole_day_lags(dense, account)
            changes = np.flatnonzero(np.diff(lags))
            if 0 < len(changes) <= MOST_JUMPS:
                brackets = (_narrowed(dense, account, *dense.jd[at : at + 2]) for at in changes)
                yield cls(tuple(brackets), (int(lags[0]), *map(int, lags[changes + 1])))

    def clock(self, jd: Array, track: Track) -> Array:
        jumps = [_likely_date(*bracket) for bracket in self.brackets]
        # A date that delta-T has moved back a little is still on the same side.
        return np.asarray(jd + np.array(self.days)[np.searchsorted(jumps, track.jd, side="right")])

    def details(self) -> dict[str, Any]:
        return {"dates": [format_date(_likely_date(*bracket)) for bracket in self.brackets]}

    def sentence(self) -> str:
        jumps = [
            f"by {counted(abs(after - before), 'day')} {_when(*bracket)}"
            for bracket, before, after in zip(self.brackets, self.days, self.days[1:], strict=False)
        ]
        is_leap_rule = any(_century_march(*bracket) for bracket in self.brackets)
        remedy = (
            "1800, 1900 and 2100 have no leap day" if is_leap_rule else "see how it counts days"
        )
        return f"clock jumps {listing(jumps)}. Correct its calendar: {remedy}."


def _whole_day_lags(track: Track, account: Account) -> Array:
    """The days by which the model is ahead. A lag that creeps past half a day makes no jump."""
    errors, velocity = account.errors_km(track), account.velocity(track)
    lags = np.sum(errors * velocity, 1) / (np.sum(velocity**2, 1) + 1e-30)
    jumped = np.cumsum(np.rint(np.diff(lags, prepend=lags[0])))
    nearest_epoch = np.argmin(np.abs(track.jd - track.epoch_jd))
    return np.asarray(jumped + np.rint(lags - jumped)[nearest_epoch])


def _narrowed(track: Track, account: Account, before: float, after: float) -> tuple[float, float]:
    """A function can be asked for every day between."""
    if not track.takes_any_date or after - before > MOST_DAYS_ASKED:
        return before, after
    daily = track.on(np.array([before, *np.arange(math.floor(before + 0.5) + 0.5, after), after]))
    changes = np.flatnonzero(np.diff(_whole_day_lags(daily, account)))
    return (daily.jd[changes[0]], daily.jd[changes[0] + 1]) if len(changes) else (before, after)


def _century_march(before: float, after: float) -> float | None:
    marches = (parse_date(f"{year}-03-01") for year in range(1600, 2700, 100))
    return next((jd for jd in marches if before < jd <= after), None)


def _likely_date(before: float, after: float) -> float:
    return _century_march(before, after) or after


def _when(before: float, after: float) -> str:
    first, last = (format_date(jd).partition("T")[0] for jd in (before, after))
    if after - before <= 1:
        return f"on {last}"
    march = _century_march(before, after)
    return f"between {first} and {last}" + (f" (likely on {format_date(march)})" if march else "")
