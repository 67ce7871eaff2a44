"""Fitting some of a row's numbers, the others staying as they are."""

from collections.abc import Callable, Sequence

import numpy as np

from kepler.columns import RATE, Row
from kepler.constants import Array

from ..core.least_squares import minimise


def fit_numbers(
    errors_of: Callable[[Row], Array], start: Row, names: Sequence[str]
) -> dict[str, float]:
    """The row whose errors are least. `errors_of` raises ValueError for one that is no ellipse."""

    def row_with(numbers: Array) -> dict[str, float]:
        return {**start, **dict(zip(names, numbers.tolist(), strict=True))}

    first = np.array([start[name] for name in names], float)
    nudges = np.array([small_change(name, start[name]) for name in names])
    return row_with(minimise(lambda numbers: errors_of(row_with(numbers)).ravel(), first, nudges))


def small_change(name: str, value: float) -> float:
    """One that moves a planet by a few kilometres, or over a century by a few hundred."""
    if name in ("period_days", "a_km", "a_au"):
        return abs(value) * 1e-9 if name == "period_days" else abs(value) * 1e-8
    return {"e": 1e-7, "a_au": 1e-7, "a_km": 10.0}.get(name.removesuffix(RATE), 1e-5)
