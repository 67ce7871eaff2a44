"""Levenberg–Marquardt, for every fit in the project.

SciPy's would do, but importing it takes longer than all the fits of a diagnosis together.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from kepler.constants import Array

DAMPINGS = (1e-12, 1e-9, 1e-6, 1e-3, 1e-2, 0.1, 1.0, 100.0)
MOST_STEPS = 40
# A step that gains less than this share of the squared error is the last.
SETTLED = 1e-4
# A step that promises less than this share is not worth trying.
FUTILE = 1e-7
# A number is left alone if its slope is below this share of the largest, as ω's is on a circle.
IDLE = 1e-7


def damped_steps(slopes: Array, missing: Array, scales: Array) -> Iterator[Array]:
    """Yield changes to the numbers that should add `missing` to the model, least damped first.

    `slopes` has a row for each number: what a change of 1 in it adds. `scales` has the size of
    each row, by which it is damped. The caller takes the first step that really helps.
    """
    scaled = slopes / scales[:, None]
    normal, gradient = scaled @ scaled.T, scaled @ missing
    for damping in DAMPINGS:
        step = np.linalg.solve(normal + damping * np.eye(len(scales)), gradient)
        if not step @ gradient > FUTILE * (missing @ missing):
            return
        yield step / scales


def minimise(errors_of: Callable[[Array], Array], start: Array, nudges: Array) -> Array:
    """The numbers near `start` for which the sum of the squared errors is least.

    `errors_of` returns a flat array, and raises ValueError for numbers that are impossible.
    `nudges` has a small change of each number, by which its slope is measured.
    """
    numbers = start
    with suppress(ValueError):  # a nudge made the numbers impossible, so stop here
        errors = errors_of(numbers)
        for _ in range(MOST_STEPS):
            before = errors @ errors
            numbers, errors = _improved(errors_of, numbers, errors, nudges)
            if not errors @ errors < (1 - SETTLED) * before:
                break
    return numbers


def _improved(
    errors_of: Callable[[Array], Array], numbers: Array, errors: Array, nudges: Array
) -> tuple[Array, Array]:
    """The numbers and their errors after one step; the same ones if no step helps."""
    slopes = np.array([errors_of(numbers + nudge) - errors for nudge in np.diag(nudges)])
    sizes = np.linalg.norm(slopes, axis=1)
    scales = np.where(sizes > IDLE * sizes.max(), sizes, np.inf)
    for step in damped_steps(slopes, -errors, scales):
        trial = numbers + step * nudges
        with suppress(ValueError):
            trial_errors = errors_of(trial)
            if trial_errors @ trial_errors < errors @ errors:
                return trial, trial_errors
    return numbers, errors
