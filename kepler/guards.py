"""Refuse, by name, the numbers that would otherwise come back as NaN."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .constants import Array


def finite(name: str, value: ArrayLike) -> Array:
    """The value as floats, all of them finite."""
    numbers = np.asarray(value, dtype=np.float64)
    return _require(name, numbers, np.isfinite(numbers), "it must be a finite number")


def positive(name: str, value: ArrayLike) -> Array:
    """The value as floats, all of them finite and above zero."""
    numbers = finite(name, value)
    return _require(name, numbers, numbers > 0, "it must be greater than 0")


def eccentricity(value: ArrayLike) -> Array:
    """The value as floats, each the eccentricity of an ellipse."""
    e = np.asarray(value, dtype=np.float64)
    return _require("eccentricity e", e, (e >= 0) & (e < 1), "an ellipse needs 0 <= e < 1")


def _require(name: str, numbers: Array, holds: NDArray[np.bool_], rule: str) -> Array:
    if not (holds.all() if holds.ndim else holds):  # one number is far quicker to test alone
        raise ValueError(f"{name} is {numbers[~holds].flat[0]:.10g}, but {rule}")
    return numbers
