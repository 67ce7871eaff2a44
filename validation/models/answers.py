"""What a user's function returned, as columns of numbers: plain, or under names."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.convention import Gives
from ..core.errors import InputError
from ..core.wording import quoted
from ..reading.meaning.assignment import assign
from ..reading.meaning.columns import Column
from ..reading.meaning.coordinates import (
    Coordinates,
    find_coordinates,
    no_coordinates,
    stated_angle_unit,
)
from ..reading.meaning.position_cells import parse_coordinate
from ..reading.meaning.vote import Vote
from ..reading.vocabulary import POSITION_FIELDS, fields_of

_PLAIN = tuple(Column(axis, index, axis) for index, axis in enumerate("xyz"))
_SHAPES = (
    "It must return x, y and z as real numbers, in shape (n, 3) for n dates or (3,) for one; or a "
    "mapping or object with names such as x, y, z or ra, dec."
)


class Form(NamedTuple):
    """How a function answers."""

    coordinates: Coordinates
    is_named: bool
    #: Whether its angles say their own unit, in their names or their text.
    has_angle_unit: bool = False

    def values(self, answer: Any, dates: int | None) -> Array:
        """Shape (3, n), for n dates or, if that is None, for a single one."""
        if not self.is_named:
            return _plain_values(answer, dates, sum(map(bool, self.coordinates.columns)))
        values = np.zeros((3, dates or 1))
        for row, column in zip(values, self.coordinates.columns, strict=True):
            if column:
                row[:] = _named_values(answer, column, dates)
        return values


def form_of(answer: Any, mapping: Mapping[str, str]) -> Form:
    """From one answer. Raises InputError, whose text follows "it returned"."""
    names = _names(answer, mapping)
    coordinates = find_coordinates(assign(names, mapping, POSITION_FIELDS, Vote()))
    is_sequence = isinstance(answer, tuple | list | np.ndarray)
    if coordinates:
        angles = [c for c in coordinates.columns[:2] if c and coordinates.gives.has_angles]
        stated = any(c.unit or _is_text(_get(answer, c.header)) for c in angles)
        return Form(coordinates, True, stated)
    if isinstance(answer, Mapping):
        raise InputError(f"a mapping whose keys {no_coordinates(names)}")
    if is_sequence and _as_numbers(answer).shape[-1:] == (2,):
        return Form(Coordinates(Gives.XY, (*_PLAIN[:2], None)), False)
    return Form(Coordinates(Gives.XYZ, _PLAIN), False)


def _names(answer: Any, mapping: Mapping[str, str]) -> list[str]:
    if isinstance(answer, Mapping):
        return [key for key in answer if isinstance(key, str)]
    if isinstance(answer, np.ndarray | list | str):
        return list(getattr(getattr(answer, "dtype", None), "names", None) or ())
    return [n for n in dir(answer) if n[0] != "_" and (fields_of(n) or n in mapping)]


def _get(answer: Any, name: str) -> Any:
    try:
        return answer[name] if isinstance(answer, Mapping | np.ndarray) else getattr(answer, name)
    except (LookupError, AttributeError, ValueError):
        raise InputError(
            f"no {quoted(name)}, though it did before. Return the same names always."
        ) from None


def _named_values(answer: Any, column: Column, dates: int | None) -> Array:
    cells = _get(answer, column.header)
    if _is_text(cells):
        texts = np.atleast_1d(cells).tolist()
        values = np.array([parse_coordinate(text, column, ".")[0] for text in texts])
    else:
        unit = stated_angle_unit(column)
        values = _as_numbers(cells) * (unit.factor if unit else 1.0)
    if values.shape not in ((), (dates or 1,)):
        raise InputError(f"shape {values.shape} under {quoted(column.header)}. {_SHAPES}")
    return values


def _plain_values(answer: Any, dates: int | None, width: int) -> Array:
    array = _as_numbers(answer)
    if array.shape != (dates or 1, width) and (array.shape != (width,) or (dates or 1) > 1):
        raise InputError(f"shape {array.shape}. {_SHAPES}")
    values = array.reshape(-1, width).T
    return values if width == 3 else np.vstack([values, np.zeros(dates or 1)])


def _as_numbers(value: Any) -> Array:
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{quoted(value)}. {_SHAPES}")
    return array.astype(np.float64)


def _is_text(cells: Any) -> bool:
    return isinstance(cells[0] if isinstance(cells, list) and cells else cells, str)
