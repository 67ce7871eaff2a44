"""The dates of a run."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kepler.constants import DAYS_PER_YEAR, SECONDS_PER_DAY, Array

from .dates import format_date, parse_date, parse_dates
from .errors import InputError
from .options import Options
from .wording import quoted

DEFAULT_START_JD, DEFAULT_END_JD = 2_378_496.5, 2_469_807.5  # 1800 and 2050
MOST_DATES = 10_000_000
# Under a millisecond: Horizons prints Julian dates to nine decimals.
SAME_DATE_DAYS = 1e-8

# Keeps the indices of a sample exact as floats, however short the step.
_MOST_INDICES = 10**15

_PER_DAY = {"": 1, "d": 1, "day": 1, "h": 24, "hour": 24, "min": 1440, "minute": 1440}
_PER_DAY |= {"s": int(SECONDS_PER_DAY), "second": int(SECONDS_PER_DAY)}
_DAYS_IN = {"w": 7, "week": 7, "y": DAYS_PER_YEAR, "yr": DAYS_PER_YEAR, "year": DAYS_PER_YEAR}


@dataclass(frozen=True)
class Span:
    """The span as asked for. What was left open is None, so that a file's dates can fill it."""

    start_jd: float | None = None
    end_jd: float | None = None
    step_days: float | None = None
    #: Dates that were listed, in order. They take the place of the steps.
    dates: Array | None = field(default=None, compare=False)

    @classmethod
    def parse(cls, options: Options) -> "Span":
        """Read the options start, end and step, or else dates."""
        start, end, step = options.get("start"), options.get("end"), options.get("step")
        if (listed := options.get("dates")) is None:
            return cls(
                None if start is None else parse_date(start),
                None if end is None else parse_date(end),
                None if step is None else parse_step(step),
            )
        if any(part is not None for part in (start, end, step)):
            raise InputError("dates= takes the place of start, end and step. Leave those out.")
        jd = np.unique(parse_dates(listed))
        if not 0 < len(jd) <= MOST_DATES:
            raise InputError(f"dates= has {len(jd):,} dates. Give from 1 to {MOST_DATES:,}.")
        return cls(float(jd[0]), float(jd[-1]), dates=jd)

    def __post_init__(self) -> None:
        if self.start_jd is not None and self.end_jd is not None:
            _require_order(self.start_jd, self.end_jd)

    @property
    def parts(self) -> tuple[float | None, float | None, float | None]:
        """The start, end and step."""
        return self.start_jd, self.end_jd, self.step_days

    def filled_from(self, other: "Span") -> "Span":
        """A copy with the other span's start, end or step where its own is open."""
        if self.dates is not None:
            return self
        both = zip(self.parts, other.parts, strict=True)
        start, end, step = (theirs if own is None else own for own, theirs in both)
        return Span(start, end, step)

    def to_dict(self) -> dict[str, Any]:
        """Its part of a report's `request`. Of listed dates it has the number."""
        ends_and_step = dict(zip(("start_jd", "end_jd", "step_days"), self.parts, strict=True))
        return ends_and_step | {"dates": None if self.dates is None else len(self.dates)}

    def with_defaults(self) -> tuple[float, float, float]:
        """The start, end and step, with 1800, 2050 and one day for those that were left open."""
        start = DEFAULT_START_JD if self.start_jd is None else self.start_jd
        end = DEFAULT_END_JD if self.end_jd is None else self.end_jd
        _require_order(start, end)
        return start, end, self.step_days or 1.0

    def grid(self) -> Array:
        """Every step from the start up to and including the end; or the dates that were listed."""
        if self.dates is not None:
            return self.dates
        start, end, step = self.with_defaults()
        steps = (end - start + min(SAME_DATE_DAYS, step / 2)) / step
        if steps >= MOST_DATES:
            raise InputError(
                f"That span and step make {steps + 1:,.0f} dates; the limit is {MOST_DATES:,} "
                "(10 million) a run. Use a longer --step or a shorter span."
            )
        return np.minimum(start + step * np.arange(math.floor(steps) + 1.0), end)

    def sample(self, most: int) -> Array:
        """Pick at most `most` of the grid's dates, as `spread` does, without making the grid."""
        if self.dates is not None:
            return spread(self.dates, most)
        start, end, step = self.with_defaults()
        count = min(math.floor((end - start) / step) + 1, _MOST_INDICES)
        return np.minimum(start + step * _spread_indices(count, most), end)

    def clip(self, jd: Array) -> Array:
        """Those of a file's own sorted dates that lie within whatever ends were given."""
        start = -math.inf if self.start_jd is None else self.start_jd - SAME_DATE_DAYS
        end = math.inf if self.end_jd is None else self.end_jd + SAME_DATE_DAYS
        return jd[np.searchsorted(jd, start) : np.searchsorted(jd, end, side="right")]


def parse_step(step: str | float) -> float:
    """Convert a step such as `10`, `10d`, `6h`, `15min` or `1y` to days."""
    if match := re.fullmatch(r"(\d*\.?\d+(?:e[+-]?\d+)?) ?([a-z]*?)", str(step).strip().lower()):
        number = float(match[1])
        unit = re.sub(r"(?<=..)s$", "", match[2])  # "days" is a plural, but "s" and "ms" are not
        days = number * _DAYS_IN.get(unit, 1) / _PER_DAY.get(unit, 1)
        if unit in _PER_DAY | _DAYS_IN and SAME_DATE_DAYS < days < math.inf:
            return days
    raise InputError(
        f"--step is {quoted(step)}, but it must be a time greater than zero, "
        "like 10, 10d, 6h, 15min or 1y."
    )


def thinned(jd: Array, most: int) -> Array:
    """Pick at most `most` of the dates: one at random, with a fixed seed, from each equal part.

    Evenly spaced dates could keep step with an orbit, and always find the body in the same place.
    """
    if len(jd) <= most:
        return jd
    edges = np.linspace(0, len(jd), most + 1).astype(int)
    return jd[np.random.default_rng(0).integers(edges[:-1], edges[1:])]


def spread(jd: Array, most: int) -> Array:
    """Pick at most `most` of the dates as `thinned` does, but by the golden ratio, not at random.

    This spares a short run the time that it takes to import numpy.random.
    """
    return jd[_spread_indices(len(jd), most)]


def _spread_indices(count: int, most: int) -> NDArray[np.intp]:
    if count <= most:
        return np.arange(count)
    parts = np.arange(most)
    golden = parts * (math.sqrt(5) - 1) / 2 % 1
    return np.unique(((parts + golden) * count / most).astype(np.intp))


def _require_order(start_jd: float, end_jd: float) -> None:
    if end_jd < start_jd:
        raise InputError(
            f"The span ends ({format_date(end_jd)}) before it starts ({format_date(start_jd)}). "
            "Give an --end on or after --start; they default to 2050 and 1800."
        )
