"""Refuse, by name, what would otherwise come back as NaN or as a wrong number."""

from numbers import Number

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .constants import Array


def finite(name: str, value: ArrayLike) -> Array:
    """The value as floats, all of them finite."""
    numbers = _floats(name, value)
    return _require(name, numbers, np.isfinite(numbers), "it must be a finite number")


def positive(name: str, value: ArrayLike) -> Array:
    """The value as floats, all of them finite and above zero."""
    numbers = finite(name, value)
    return _require(name, numbers, numbers > 0, "it must be greater than 0")


def eccentricity(value: ArrayLike) -> Array:
    """The value as floats, each the eccentricity of an ellipse."""
    e = _floats("eccentricity e", value)
    return _require("eccentricity e", e, (e >= 0) & (e < 1), "an ellipse needs 0 <= e < 1")


def _floats(name: str, value: ArrayLike) -> Array:
    """NumPy would turn a datetime64 into days since 1970, and "2017" into 2017, without a word."""
    array = np.asarray(value)
    are_numbers = array.dtype.kind in "fiu" or (
        array.dtype.kind == "O" and all(isinstance(item, Number) for item in array.flat)
    )
    if not are_numbers:
        remedy = (
            " Give Julian dates in TDB, such as `t.tdb` of a Skyfield Time, or hand any kind of "
            "dates to `validation.series(table, dates=...)`."
        )
        kind = type(array.flat[0]).__name__ if array.size else array.dtype
        raise ValueError(f"{name} must be numbers, not {kind}.{remedy if 'jd' in name else ''}")
    return array.astype(np.float64, copy=False)


def _require(name: str, numbers: Array, holds: NDArray[np.bool_], rule: str) -> Array:
    if not (holds.all() if holds.ndim else holds):  # one number is far quicker to test alone
        raise ValueError(f"{name} is {numbers[~holds].flat[0]:.10g}, but {rule}")
    return numbers
