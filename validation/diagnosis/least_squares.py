"""Fitting some of a row's numbers, the others staying as they are."""

from collections.abc import Callable, Sequence

import numpy as np

from kepler.columns import RATE, Row
from kepler.constants import Array

MOST_STEPS = 20
DAMPINGS = (1e-10, 1e-4, 1e-2, 1.0, 100.0)
# A step that gains less than this share is the last.
SETTLED = 1e-4


def fit_numbers(
    errors_of: Callable[[Row], Array], start: Row, names: Sequence[str]
) -> dict[str, float]:
    """Levenberg–Marquardt. `errors_of` raises ValueError for a row that is no ellipse.

    SciPy's would do, but importing it takes longer than all these fits together.
    """
    row = dict(start)
    try:
        errors = errors_of(row).ravel()
        for _ in range(MOST_STEPS):
            nudges = np.array([small_change(name, row[name]) for name in names])
            moved = ({**row, name: row[name] + by} for name, by in zip(names, nudges, strict=True))
            slopes = np.array([errors_of(one).ravel() - errors for one in moved])
            row, now = _step(errors_of, row, errors, dict(zip(names, nudges, strict=True)), slopes)
            if not now @ now < (1 - SETTLED) * (errors @ errors):
                break
            errors = now
    except ValueError:  # at the edge of the ellipses: this is as far as it goes
        pass
    return row


def small_change(name: str, value: float) -> float:
    """One that moves a planet by a few kilometres, or over a century by a few hundred."""
    if name in ("period_days", "a_km", "a_au"):
        return abs(value) * 1e-9 if name == "period_days" else abs(value) * 1e-8
    return {"e": 1e-7, "a_au": 1e-7, "a_km": 10.0}.get(name.removesuffix(RATE), 1e-5)


def _step(
    errors_of: Callable[[Row], Array],
    row: dict[str, float],
    errors: Array,
    nudges: dict[str, float],
    slopes: Array,
) -> tuple[dict[str, float], Array]:
    sizes = np.linalg.norm(slopes, axis=1)
    # A number that does nothing, such as ω on a circle, stays where it is.
    sizes = np.where(sizes > 1e-7 * sizes.max(), sizes, np.inf)
    scaled = slopes / sizes[:, None]
    normal, gradient = scaled @ scaled.T, scaled @ errors
    for damping in DAMPINGS:
        step = np.linalg.solve(normal + damping * np.eye(len(sizes)), -gradient) / sizes
        trial = row | {
            n: float(row[n] + s * by) for (n, by), s in zip(nudges.items(), step, strict=True)
        }
        try:
            now = errors_of(trial).ravel()
        except ValueError:
            continue
        if now @ now < errors @ errors:
            return trial, now
    return row, errors
