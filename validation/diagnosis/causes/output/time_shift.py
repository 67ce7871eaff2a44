"""`time-shift`: the clock is ahead or behind by a fixed time, or the epoch is another.

Example: days counted from midnight on 2000-01-01, where J2000 is at noon.
Effect: every planet is off along its orbit, the faster the further.
Test: the shift is fitted, and the prediction is made that much later. One planet's wrong phase
looks the same, so it takes two.
"""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from kepler import J2000_JD
from kepler.constants import DAYS_PER_YEAR, SECONDS_PER_DAY, TURN_RAD, Array

from ....core.dates import format_date
from ....core.wording import figure
from ....loading.table import table_in
from ...track import Track
from ..base.account import Account
from ..base.cause import Clock, Fitted, Kind

FARTHEST_DAYS, SCAN_STEP_DAYS = 200 * DAYS_PER_YEAR, 2.0
# Beyond this, a planet's lag no longer grows in step with the shift.
LARGEST_LINEAR_RAD = 0.3
# Fewer planets come round to the same lags too often for a scan.
FEWEST_FOR_A_SCAN = 3
# In a scan, the farthest shift must match by this much better than none.
HANDICAP = 0.05
MOST_ROUNDS, SETTLED = 4, 0.02
#: The least and the most days, and what a shift of that size usually is.
USUAL_SHIFTS = (
    (0.485, 0.515, "That is half a day: J2000 is at noon, and Julian dates change at noon."),
    (0.97, 1.03, "That is a whole number of days: is the day count off?"),
    (1.97, 2.03, "That is a whole number of days: is the day count off?"),
    (1.47, 1.53, 'That is a day and a half: 1999-12-31 0h, "day zero", is not J2000.'),
    (9.7, 13.3, "That is about the gap between the Julian and the Gregorian calendar."),
    (
        30 / SECONDS_PER_DAY,
        75 / SECONDS_PER_DAY,
        "That is the gap between UTC and TDB, 69 seconds since 2017.",
    ),
    *(
        ((h - 0.15) / 24, (h + 0.15) / 24, f"That is {h:g} h: is it using a local time zone?")
        for h in np.arange(1, 14.5, 0.5)
    ),
)


@dataclass(frozen=True)
class TimeShift(Clock, Fitted):
    name, slot = "time-shift", "shift"
    fitted_numbers, fewest_bodies = 1, 2
    #: How far the model runs ahead.
    days: float
    #: A table's epoch, if all rows share one.
    epoch_jd: float | None = None

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable["TimeShift"]:
        epochs = {track.epoch_jd if track.row else None for track in tracks}
        epoch = epochs.pop() if len(epochs) == 1 else None
        near = [track.near_epoch or track for track in tracks]
        is_stated = not (table := table_in(tracks[0].model)) or table.states_epoch
        shift = TimeShift if is_stated or epoch is None else UnstatedEpoch
        starts = [shift(days, epoch) for days in {0.0, *_far_shifts(near, account)}]
        fits = [start.refitted(near, account) for start in starts]
        return [min(fits, key=lambda fit: _cost(near, account.plus(fit)))]

    def refitted(self, tracks: Sequence[Track], others: Account) -> Self:
        """Newton's method, in which the bodies whose errors are smallest count most."""
        tracks, shift = [track.near_epoch or track for track in tracks], self
        with suppress(ValueError):
            for _ in range(MOST_ROUNDS):
                account = others.plus(shift)
                lags, weights = np.array([_mean_lag(track, account) for track in tracks]).T
                steps = {float(np.average(lags, weights=weights)), float(np.median(lags))}
                tried = [replace(shift, days=shift.days + step) for step in steps]
                best = min(tried, key=lambda one: _cost(tracks, others.plus(one)))
                gain = _cost(tracks, account) - _cost(tracks, others.plus(best))
                shift = best if gain > 0 else shift
                if not gain > SETTLED:
                    break
        return shift

    def clock(self, jd: Array, track: Track) -> Array:
        return jd + self.days

    def details(self) -> dict[str, Any]:
        return {"days": self.days}

    def sentence(self) -> str:
        size = abs(self.days)
        opening = f"clock runs {_duration(size)} {'ahead' if self.days > 0 else 'behind'}."
        usual = [text for least, most, text in USUAL_SHIFTS if least < size < most][:1]
        remedy = "Check its epoch and time scale."
        if self.epoch_jd is not None:
            remedy = f"The epoch {self.better_epoch} fits better than {format_date(self.epoch_jd)}."
        return " ".join([opening, *usual, remedy])

    @property
    def better_epoch(self) -> str:
        """A table's epoch after the shift: to the hour or, if that would hide it, the minute."""
        steps = 24 if abs(self.days) > 1 / 24 else 24 * 60
        return format_date(round(((self.epoch_jd or J2000_JD) + self.days) * steps) / steps)


class UnstatedEpoch(TimeShift):
    """The same in a table that states no epoch. There, we may have assumed the wrong one."""

    kind = Kind.CONVENTION

    def sentence(self) -> str:
        assumed = format_date(self.epoch_jd or J2000_JD)
        return (
            f"epoch is not stated, so {assumed} was assumed. Others fit it better, such as "
            f"{self.better_epoch}. Give the date that your program counts from with --epoch."
        )


def _cost(tracks: Sequence[Track], account: Account) -> float:
    return sum(math.log(account.rms_km(track)) for track in tracks) / len(tracks)


def _mean_lag(track: Track, account: Account) -> tuple[float, float]:
    """The days by which the model is ahead of the account, and how sure that is."""
    errors, velocity = account.errors_km(track), account.velocity(track)
    speed2 = float(np.sum(velocity**2)) + 1e-30
    return float(np.sum(errors * velocity)) / speed2, speed2 / (float(np.sum(errors**2)) + 1e-6)


def _lag_rad(track: Track, account: Account) -> float:
    """How far ahead of the prediction the model is in longitude, on average."""
    model, predicted = (km[:, 0] + 1j * km[:, 1] for km in account.both_in_ecliptic(track))
    return float(np.angle(np.exp(1j * (np.angle(model) - np.angle(predicted))).sum()))


def _far_shifts(tracks: Sequence[Track], account: Account) -> list[float]:
    """The shifts at which every planet's lag in longitude comes out as it is."""
    try:
        lags = np.array([_lag_rad(track, account) for track in tracks])
    except ValueError:
        return []
    sizes = np.abs(lags) / LARGEST_LINEAR_RAD
    if sizes.max() < 1 and np.median(sizes) < 1 / 10:
        return []
    motions = np.array([TURN_RAD / track.period_days for track in tracks])
    by_slowest = float(lags[motions.argmin()] / motions.min())
    if len(tracks) < FEWEST_FOR_A_SCAN:
        return [by_slowest]
    days = np.arange(-FARTHEST_DAYS, FARTHEST_DAYS, SCAN_STEP_DAYS)
    match = np.cos((np.outer(motions, days) - lags[:, None]).astype(np.float32)).sum(axis=0)
    return [by_slowest, float(days[np.argmax(match - HANDICAP * np.abs(days) / FARTHEST_DAYS)])]


def _duration(days: float) -> str:
    if days > 2 * DAYS_PER_YEAR:
        return f"{figure(days / DAYS_PER_YEAR)} years"
    for unit, in_a_day in (("days", 1), ("hours", 24)):
        if days * in_a_day > 0.4:
            return f"{figure(days * in_a_day)} {unit}"
    return f"{figure(days * SECONDS_PER_DAY)} seconds"
