"""When a bound holds: on which share of the dates, and for which years without a break."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kepler.constants import Array

from ..core.budgets import Budget
from ..core.errors import InputError
from ..core.span import SAME_DATE_DAYS, Span
from ..core.wording import listing, quoted
from .curves import BINS
from .statistics import longest_run, tidy

#: The bounds of the ladder, in arcseconds.
RUNGS = {"1°": 3600.0, "10′": 600.0, "1′": 60.0, "10″": 10.0}


class Run(NamedTuple):
    """The longest unbroken run of dates on which a bound holds."""

    from_jd: float
    until_jd: float
    dates: int
    #: Whether it has the span's first date, and its last. It may then be longer than was measured.
    reaches_start: bool
    reaches_end: bool


class Strip(NamedTuple):
    """A span cut into equal bins of time: the dates in each, and on how many a budget holds."""

    start_jd: float
    end_jd: float
    dates: NDArray[np.intp]
    held: NDArray[np.intp]


@dataclass(frozen=True)
class Hold:
    """When one budget holds, for all of its bodies at once."""

    #: As it was typed.
    budget: str
    share: float
    #: None if it never holds.
    run: Run | None
    #: Who is furthest over it just before the run, and just after; None at the edge of the span.
    ended_by: tuple[str | None, str | None]
    #: By body or pair that it covers, the metrics that it limits.
    limited: Mapping[str, Sequence[str]]
    strip: Strip
    #: The longest gap between its dates, if that is too long to follow the orbits.
    coarse_gap_days: float | None = None

    @property
    def is_coarse(self) -> bool:
        """Whether its dates are too far apart to say anything of the days between them."""
        return self.coarse_gap_days is not None

    @property
    def from_jd(self) -> float | None:
        """The first date of the longest run."""
        return self.run.from_jd if self.run else None

    @property
    def until_jd(self) -> float | None:
        """The last date of the longest run."""
        return self.run.until_jd if self.run else None

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a model's `holds`."""
        return {
            "budget": self.budget,
            "share": self.share,
            "from_jd": self.from_jd,
            "until_jd": self.until_jd,
            "ended_by": list(self.ended_by),
            "is_coarse": self.is_coarse,
        }


class Tally:
    """Notes on which dates a budget is broken, while the errors go by a body at a time.

    Where bodies have dates of their own, as in a file, every date counts that lies within the time
    that they all cover. On a date that it lacks, a body has the larger of its neighbouring errors.
    """

    def __init__(
        self, budget: Budget, limited: Mapping[str, Sequence[str]], dates: Sequence[Array]
    ) -> None:
        """`limited` is as in a `Hold`, and `dates` has each distinct set of those bodies' dates."""
        self._budget, self._limited, self._subjects = budget, limited, list(limited)
        self._has_shared_dates = len(dates) == 1
        self._jd = dates[0] if self._has_shared_dates else _within_all(dates)
        if not len(self._jd):
            raise InputError(
                f"The budget {quoted(budget.text)} is for {listing(limited)} at once, but their "
                "dates do not overlap. Give each a budget of its own."
            )
        #: On each date, the largest error that is over the budget or else 0, and whose it is.
        self._excess = np.zeros(len(self._jd), np.float32)
        self._whose = np.zeros(len(self._jd), np.min_scalar_type(len(limited)))

    def add(self, subject: str, jd: Array, errors: Mapping[str, Array]) -> None:
        """Take in the signed errors of a body or a pair, if the budget covers it."""
        for metric in self._limited.get(subject, ()):
            size = np.abs(errors[metric])
            if not self._has_shared_dates:
                size = self._on_every_date(jd, size)
            is_furthest = (size > self._budget.limit) & (size > self._excess)
            np.copyto(self._excess, size, where=is_furthest, casting="same_kind")
            self._whose[is_furthest] = self._subjects.index(subject)

    def result(self) -> Hold:
        """What the errors came to."""
        holds, jd = self._excess == 0, self._jd
        run, before, after = _run_of(holds, jd), None, None
        if run and not run.reaches_start:
            before = self._subjects[self._whose[np.searchsorted(jd, run.from_jd) - 1]]
        if run and not run.reaches_end:
            after = self._subjects[self._whose[np.searchsorted(jd, run.until_jd) + 1]]
        share, strip = tidy(float(holds.mean())), _strip(holds, jd)
        return Hold(self._budget.text, share, run, (before, after), self._limited, strip)

    def _on_every_date(self, jd: Array, size: Array) -> Array:
        """Spread the sizes of a body's errors from its own dates over all of the tally's."""
        at_or_before = np.searchsorted(jd, self._jd + 2 * SAME_DATE_DAYS, side="right") - 1
        at_or_after = np.searchsorted(jd, self._jd - 2 * SAME_DATE_DAYS)
        return np.maximum(size[at_or_before], size[at_or_after])


def _run_of(holds: NDArray[np.bool_], jd: Array) -> Run | None:
    """Find the longest run of dates on which a bound holds; None if there is no such date."""
    if (part := longest_run(holds, jd)) is None:
        return None
    dates = jd[part]
    return Run(float(dates[0]), float(dates[-1]), len(dates), part.start == 0, part.stop == len(jd))


def ladder_of(errors: Mapping[str, Array], jd: Array) -> list[Run | None]:
    """Find a body's longest run within each of the RUNGS.

    The angle is that on the sky or, without it, the larger of the errors in longitude and latitude.
    """
    names = ["sky_arcsec"] if "sky_arcsec" in errors else ["longitude_arcsec", "latitude_arcsec"]
    if not (angles := [np.abs(errors[name]) for name in names if name in errors]):
        return []
    size = np.max(angles, axis=0)
    return [_run_of(size <= limit, jd) for limit in RUNGS.values()]


def _within_all(dates: Sequence[Array]) -> Array:
    """Merge sets of sorted dates, from the latest first date to the earliest last one."""
    start, end = max(jd[0] for jd in dates), min(jd[-1] for jd in dates)
    merged = np.unique(np.concatenate(dates))
    merged = merged[np.diff(merged, prepend=-np.inf) > SAME_DATE_DAYS]
    return Span(start, end).clip(merged) if start <= end else merged[:0]


def _strip(holds: NDArray[np.bool_], jd: Array) -> Strip:
    """Count the dates in equal bins of time, and those on which the budget holds."""
    edges = np.linspace(jd[0], jd[-1], min(BINS, len(jd)) + 1)
    bins = np.split(holds, np.searchsorted(jd, edges[1:-1]))
    dates, held = np.array([(len(one), np.count_nonzero(one)) for one in bins]).T
    return Strip(float(jd[0]), float(jd[-1]), dates, held)
