"""The model computes for other dates than those that it is asked for."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from kepler import J2000_JD
from kepler.columns import RATE, Row, elements_from_row
from kepler.constants import DAYS_PER_YEAR, SECONDS_PER_DAY, TURN_RAD, Array

from ...core.clocks import UNIX_ZERO_JD, civil_to_tdb, tdb_to_civil
from ...core.dates import format_date, parse_date
from ...core.wording import counted, figure, listing
from .cause import Account, Cause

if TYPE_CHECKING:
    from ..evidence import Evidence

FARTHEST_SHIFT_DAYS = 200 * DAYS_PER_YEAR
# Beyond this, a planet's lag no longer grows in step with the shift.
LARGEST_LINEAR_RAD = 0.3
MOST_STEPS = 4


@dataclass(frozen=True)
class TimeShift(Cause):
    name, slot, fitted_numbers = "time-shift", "shift", 1
    #: How far the model runs ahead.
    days: float
    #: A table's epoch, if all rows share one.
    epoch_jd: float | None = None

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        epochs = {body.epoch_jd if body.row else None for body in bodies}
        epoch = epochs.pop() if len(epochs) == 1 else None
        near = [body.near_epoch or body for body in bodies]
        starts = [cls(days, epoch) for days in {0.0, *_far_shifts(near, account)}]
        fits = [start.refitted(near, account) for start in starts]
        return [min(fits, key=lambda fit: _cost(near, account.plus(fit)))]

    def refitted(self, bodies: Sequence["Evidence"], others: Account) -> Self:
        """Newton's method, in which the bodies whose errors are smallest count most."""
        bodies, shift = [body.near_epoch or body for body in bodies], self
        with suppress(ValueError):
            for _ in range(4):
                account = others.plus(shift)
                lags, weights = np.array([_mean_lag(body, account) for body in bodies]).T
                steps = {float(np.average(lags, weights=weights)), float(np.median(lags))}
                tried = [replace(shift, days=shift.days + step) for step in steps]
                best = min(tried, key=lambda one: _cost(bodies, others.plus(one)))
                gain = _cost(bodies, account) - _cost(bodies, others.plus(best))
                shift = best if gain > 0 else shift
                if not gain > 0.02:
                    break
        return shift

    def clock(self, jd: Array, body: "Evidence") -> Array:
        return jd + self.days

    def corrected(self, body: str, row: Row) -> Row:
        return {**row, "epoch_jd": row.get("epoch_jd", J2000_JD) + self.days}

    def details(self) -> dict[str, Any]:
        return {"days": self.days}

    def sentence(self) -> str:
        direction = "ahead" if self.days > 0 else "behind"
        opening = (
            f"clock runs {_duration(abs(self.days))} {direction}.{_usual_reason(abs(self.days))}"
        )
        if self.epoch_jd is None:
            return f"{opening} Check its epoch and time scale."
        right = format_date(round((self.epoch_jd + self.days) * 24) / 24)
        return f"{opening} Its epoch should be {right}, not {format_date(self.epoch_jd)}."


@dataclass(frozen=True)
class ClockRate(Cause):
    name, slot = "clock-rate", "rate"
    #: How fast the model's time passes; None where it counts calendar years of 365 days.
    pace: float | None
    reason: str
    #: The date from which an engine counts, if it is not J2000.
    zero_jd: float | None = None

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        epochs = {row.get("epoch_jd", J2000_JD) for row in (account.rows or {}).values()}
        zeros = [None, *sorted(epochs - {J2000_JD})]
        for days, year in (
            (365.0, "365 days"),
            (365.2422, "tropical length"),
            (365.25636, "sidereal length"),
        ):
            reason = f"mixes up years of {year} with Julian ones of 365.25 days (36,525 a century)"
            for pace in (days / DAYS_PER_YEAR, DAYS_PER_YEAR / days):
                yield from (cls(pace, reason, zero_jd) for zero_jd in zeros)
        if not bodies[0].row:
            yield cls(None, "counts every calendar year as 365 days, and so drops the leap days")

    def clock(self, jd: Array, body: "Evidence") -> Array:
        if self.pace:
            zero_jd = self.zero_jd or body.epoch_jd
            return zero_jd + self.pace * (jd - zero_jd)
        years = np.floor(jd - UNIX_ZERO_JD).astype("datetime64[D]").astype("datetime64[Y]")
        into_year = jd - UNIX_ZERO_JD - years.astype("datetime64[D]").astype(float)
        return np.asarray(J2000_JD - 0.5 + 365 * (years.astype(float) - 30) + into_year)

    def corrected(self, body: str, row: Row) -> Row:
        pace = self.pace or 1.0
        mended = {
            name: value / pace if name.endswith(RATE) else value for name, value in row.items()
        }
        if not any(name.startswith("mean") and name.endswith(RATE) for name in row):
            mended["period_days"] = elements_from_row(row).period_days * pace
        return mended

    def sentence(self) -> str:
        pace = self.pace or 365 / 365.2425
        way = "fast" if pace > 1 else "slow"
        return f"clock runs {figure(abs(pace - 1) * 100)}% {way}: it {self.reason}. Count in days."


@dataclass(frozen=True)
class ClockStep(Cause):
    name, slot, fitted_numbers = "clock-step", "shift", 2
    #: The last date seen before each step, and the first after it.
    brackets: tuple[tuple[float, float], ...]
    #: How many days the model is ahead before the first step, and after each.
    days: tuple[int, ...]

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        fastest = min(bodies, key=lambda body: body.size_km)
        if fastest.row or len(fastest.jd) < 10:
            return
        with suppress(ValueError):
            dense = fastest.densest
            lags = _whole_day_lags(dense, account)
            changes = np.flatnonzero(np.diff(lags))
            if 0 < len(changes) <= MOST_STEPS:
                brackets = (_narrowed(dense, account, *dense.jd[at : at + 2]) for at in changes)
                yield cls(tuple(brackets), (int(lags[0]), *map(int, lags[changes + 1])))

    def clock(self, jd: Array, body: "Evidence") -> Array:
        steps = [_likely_date(*bracket) for bracket in self.brackets]
        return np.asarray(jd + np.array(self.days)[np.searchsorted(steps, jd, side="right")])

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
        return f"clock jumps {listing(jumps)}. Mend its calendar: {remedy}."


@dataclass(frozen=True)
class TimeScale(Cause):
    name, slot = "time-scale", "shift"
    is_behind: bool

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return [] if bodies[0].row else [cls(True), cls(False)]

    def clock(self, jd: Array, body: "Evidence") -> Array:
        return tdb_to_civil(jd) if self.is_behind else civil_to_tdb(jd)

    def sentence(self) -> str:
        if self.is_behind:
            return "clock takes UTC or UT for TDB, which is 69 s ahead since 2017. Add delta-T."
        return "dates are in UTC or UT, and were taken for TDB. Mark them so, or add delta-T."


@dataclass(frozen=True)
class SinglePrecision(Cause):
    name, slot = "single-precision", "precision"
    zero_jd: float

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return [] if bodies[0].row else [cls(0.0), cls(J2000_JD)]

    def clock(self, jd: Array, body: "Evidence") -> Array:
        return (jd - self.zero_jd).astype(np.float32).astype(np.float64) + self.zero_jd

    def sentence(self) -> str:
        held = "the days since J2000" if self.zero_jd else "the Julian date, to a quarter of a day,"
        return f"clock holds {held} in a 32-bit float. Keep time in a double."


def _cost(bodies: Sequence["Evidence"], account: Account) -> float:
    return sum(math.log(body.rms_km(account)) for body in bodies) / len(bodies)


def _mean_lag(body: "Evidence", account: Account) -> tuple[float, float]:
    """The days by which the model is ahead of the account, and how sure that is."""
    errors, velocity = body.errors_km(account), body.velocity(account)
    speed2 = float(np.sum(velocity**2)) + 1e-30
    return float(np.sum(errors * velocity)) / speed2, speed2 / (float(np.sum(errors**2)) + 1e-6)


def _far_shifts(bodies: Sequence["Evidence"], account: Account) -> list[float]:
    """The shifts at which every planet's lag in longitude comes out as it is."""
    try:
        lags = np.array([body.lag_rad(account) for body in bodies])
    except ValueError:
        return []
    if (
        np.median(np.abs(lags)) < LARGEST_LINEAR_RAD / 10
        and np.abs(lags).max() < LARGEST_LINEAR_RAD
    ):
        return []
    motions = np.array([TURN_RAD / body.period_days for body in bodies])
    nearest = [float(lags[motions.argmin()] / motions.min())]
    if len(bodies) < 3:  # fewer come round to the same lags too often
        return nearest
    days = np.arange(-FARTHEST_SHIFT_DAYS, FARTHEST_SHIFT_DAYS, 2.0)
    misses = np.cos((np.outer(motions, days) - lags[:, None]).astype(np.float32)).sum(axis=0)
    return [*nearest, float(days[np.argmax(misses - 0.05 * np.abs(days) / FARTHEST_SHIFT_DAYS)])]


def _whole_day_lags(body: "Evidence", account: Account) -> Array:
    errors, velocity = body.errors_km(account), body.velocity(account)
    return np.asarray(np.rint(np.sum(errors * velocity, 1) / (np.sum(velocity**2, 1) + 1e-30)))


def _narrowed(
    body: "Evidence", account: Account, before: float, after: float
) -> tuple[float, float]:
    """A function can be asked for every day between."""
    if not body.takes_any_date or after - before > 5000:
        return before, after
    daily = body.on(np.array([before, *np.arange(math.floor(before + 0.5) + 0.5, after), after]))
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


def _duration(days: float) -> str:
    if days > 2 * DAYS_PER_YEAR:
        return f"{figure(days / DAYS_PER_YEAR)} years"
    if days > 0.4:
        return f"{figure(days)} days"
    return (
        f"{figure(days * 24)} hours"
        if days > 0.4 / 24
        else f"{figure(days * SECONDS_PER_DAY)} seconds"
    )


def _usual_reason(days: float) -> str:
    hours = days * 24
    if abs(days - 0.5) < 0.015:
        return " That is half a day: J2000 is at noon, and Julian dates change at noon."
    if 9.7 < days < 13.3:
        return " That is about the gap between the Julian and the Gregorian calendar."
    if round(days) in (1, 2) and abs(days - round(days)) < 0.03:
        return " That is a whole number of days: is the day count off?"
    if abs(days - 1.5) < 0.03:
        return ' That is a day and a half: 1999-12-31 0h, "day zero", is not J2000.'
    if 0.8 < hours < 14.2 and abs(hours * 2 - round(hours * 2)) < 0.3:
        return f" That is {round(hours * 2) / 2:g} hours: is it using a local time zone?"
    if 30 < days * SECONDS_PER_DAY < 75:
        return " That is the gap between UTC and TDB, 69 seconds since 2017."
    return ""
