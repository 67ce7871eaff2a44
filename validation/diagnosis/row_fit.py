"""Fitting some of a row's numbers, the others staying as they are."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from kepler.columns import RATE, Row
from kepler.constants import Array

# A step that gains less than this share of the squared error is the last.
SETTLED, MOST_STEPS = 1e-4, 40
# So is a step, or a slope, of less than this relative size.
UNCHANGED = 1e-8
# A number is left alone if its slope is below this share of the largest, as ω's is on a circle.
IDLE = 1e-7
# The error of numbers that are impossible, which makes SciPy take a shorter step.
IMPOSSIBLE = 1e100
# The angles that must turn by 180° if e or i changes its sign, for the orbit to stay the same.
_HALF_TURNS = {
    "e": ("arg_perihelion_deg", "long_perihelion_deg", "mean_anomaly_deg"),
    "i_deg": ("node_deg", "arg_perihelion_deg"),
}


def fit_numbers(errors_of: Callable[[Row], Array], start: Row, names: Sequence[str]) -> Row:
    """The row whose errors are least. `errors_of` raises ValueError for one that is no ellipse."""

    def row_with(numbers: Array) -> Row:
        row = {**start, **dict(zip(names, numbers.tolist(), strict=True))}
        # So that the fit can pass through e = 0, and does not stick there.
        return _with_other_sign(row, "e", names) if row["e"] < 0 else row

    first = np.array([start[name] for name in names], float)
    nudges = np.array([small_change(name, start[name]) for name in names])
    row = row_with(minimise(lambda numbers: errors_of(row_with(numbers)).ravel(), first, nudges))
    # A node half a turn from the start, with i below 0, is the usual orbit in other words.
    is_node_reversed = math.cos(math.radians(row["node_deg"] - start["node_deg"])) < 0
    return _with_other_sign(row, "i_deg", names) if row["i_deg"] < 0 and is_node_reversed else row


def _with_other_sign(row: Row, element: str, names: Sequence[str]) -> Row:
    """The same orbit with the other sign of e or i, if that changes only columns among `names`."""
    negated = {name: -row[name] for name in (element, element + RATE) if row.get(name)}
    turned = {name: row[name] + 180 for name in _HALF_TURNS[element] if name in row}
    return {**row, **negated, **turned} if {*negated, *turned} <= set(names) else row


def minimise(errors_of: Callable[[Array], Array], start: Array, nudges: Array) -> Array:
    """The numbers near `start` for which the sum of the squared errors is least, by SciPy.

    `errors_of` returns a flat array, and raises ValueError for numbers that are impossible.
    `nudges` has a small change of each number, by which its slope is measured.
    """
    from scipy.optimize import leastsq

    try:
        first = errors_of(start)
    except ValueError:
        return start
    size = float(np.linalg.norm(first)) or 1.0
    # MINPACK wants as many errors as numbers at least, and zeros change no sum.
    count = max(len(first), len(start))

    @lru_cache(maxsize=1)
    def errors_after(steps: tuple[float, ...]) -> Array:
        """The errors after so many nudges of each number, as a share of the first errors."""
        try:
            errors = errors_of(start + np.array(steps) * nudges)
        except ValueError:
            return np.full(count, IMPOSSIBLE)
        return np.append(errors / size, np.zeros(count - len(errors)))

    @lru_cache(maxsize=1)
    def slopes(steps: tuple[float, ...]) -> Array:
        here = errors_after(steps)
        rows = np.array([errors_after(tuple(one + steps)) - here for one in np.eye(len(steps))])
        rows[rows > IMPOSSIBLE / 2] = 0
        sizes = np.linalg.norm(rows, axis=1)
        return np.asarray(rows.T * (sizes > IDLE * sizes.max()))

    # `least_squares` calls the same MINPACK routine, but takes as long again to get there.
    steps, *_ = leastsq(
        lambda steps: errors_after(tuple(steps)),
        np.zeros(len(start)),
        Dfun=lambda steps: slopes(tuple(steps)),
        full_output=True,  # or it would warn when it runs out of steps
        ftol=SETTLED,
        xtol=UNCHANGED,
        gtol=UNCHANGED,
        maxfev=MOST_STEPS,
    )
    return np.asarray(start + steps * nudges)


def small_change(name: str, value: float) -> float:
    """One that moves a planet by a few kilometres, or over a century by a few hundred."""
    if name in ("period_days", "a_km", "a_au"):
        return abs(value) * 1e-9 if name == "period_days" else abs(value) * 1e-8
    return {"e": 1e-7, "a_au": 1e-7, "a_km": 10.0}.get(name.removesuffix(RATE), 1e-5)
