"""The dates on which a source knows where a body is."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kepler.constants import Array

from .dates import format_span
from .span import SAME_DATE_DAYS
from .wording import listing

#: A first and a last Julian date.
Interval = tuple[float, float]


@dataclass(frozen=True)
class Coverage:
    """Stretches of time, as a kernel has, or single dates, as a file has. By default, all time."""

    #: In order, and apart from each other.
    intervals: Sequence[Interval] = ((-math.inf, math.inf),)
    #: If it is limited to single dates: those, in order.
    dates: Array | None = None

    @classmethod
    def between(cls, intervals: Iterable[Interval]) -> "Coverage":
        """The time within any of the intervals. One that ends before it starts is empty."""
        merged: list[Interval] = []
        for start, end in sorted((start, end) for start, end in intervals if start <= end):
            if merged and start <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
            else:
                merged.append((start, end))
        return cls(merged)

    def shared_with(self, other: "Coverage") -> "Coverage":
        """The stretches of time that both have."""
        return Coverage.between(
            (max(start, other_start), min(end, other_end))
            for start, end in self.intervals
            for other_start, other_end in other.intervals
        )

    @property
    def is_limited(self) -> bool:
        """Whether there is any date that it lacks."""
        return self.dates is not None or self.intervals != Coverage.intervals

    def includes(self, jd: Array) -> NDArray[np.bool_]:
        """Whether it has each of these dates."""
        if self.dates is not None:
            return locate(self.dates, jd)[1]
        inside = np.zeros(len(jd), dtype=bool)
        for start, end in self.intervals:
            inside |= (start <= jd) & (jd <= end)
        return inside

    def __str__(self) -> str:
        if self.dates is not None:
            return format_span(self.dates[0], self.dates[-1])
        return listing(format_span(*interval) for interval in self.intervals)


def locate(dates: Array, wanted: Array) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """For each wanted date: its index among the sorted dates, and whether it is there at all."""
    index = np.minimum(np.searchsorted(dates, wanted - SAME_DATE_DAYS), len(dates) - 1)
    return index, np.abs(dates[index] - wanted) <= SAME_DATE_DAYS
