"""Calling Python code date by date, and putting what it returns into JSON."""

from __future__ import annotations

from array import array
from binascii import a2b_base64, b2a_base64
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from datetime import datetime, timedelta, timezone
from numbers import Real
from typing import Any

UNIX_ZERO = datetime(1970, 1, 1, tzinfo=timezone.utc)
#: As a route's last step, these give a list's length, and an object as a list or an array.
SIZE, NUMBERS = "#size", "#numbers"
# Deep enough for {"planets": [{"position": {"x": 1}}]}.
DEPTH = 4
LONGEST_TEXT = 200


class ChangedAnswer(Exception):
    """An answer lacks what the first one had. The text is such as "no 'x'"."""


def moments_of(times: Mapping[str, Sequence[float]]) -> list[tuple[Any, ...]]:
    """For each date, the arguments for the time. The word `date` comes as Unix milliseconds."""
    lists = [
        [UNIX_ZERO + timedelta(milliseconds=ms) for ms in values] if word == "date" else values
        for word, values in times.items()
    ]
    return list(zip(*lists))


def columns_of(
    run: Callable[..., Any],
    moments: Sequence[tuple[Any, ...]],
    routes: Sequence[Sequence[Any]],
    tick: Callable[[], object],
) -> list[list[Any]]:
    """Run the code for each moment. Return a list for each route, of what stood at its end."""
    columns: list[list[Any]] = [[] for _ in routes]
    routes_and_columns = list(zip(routes, columns))
    for moment in moments:
        tick()
        answer = run(*moment)
        for route, column in routes_and_columns:
            cell = follow(answer, route)
            # The code may fill the same array again for the next date.
            column.append(cell if isinstance(cell, (float, int, str)) else copy(cell))
    return columns


def follow(value: Any, route: Sequence[Any]) -> Any:
    """Return what stands at the end of the route. Raises ChangedAnswer if nothing does.

    A step is a name, an index, SIZE, NUMBERS, or a pair (field, name) for the row of a list that
    has this name.
    """
    for step in route:
        try:
            value = _step_into(value, step)
        except (LookupError, AttributeError, ValueError, TypeError, StopIteration):
            if isinstance(step, str) and _is_property(value, step):
                raise  # a bug in the code
            name = step if isinstance(step, (str, int)) else step[1]
            raise ChangedAnswer("None" if value is None else f"no {str(name)!r}") from None
    return value


def _step_into(value: Any, step: Any) -> Any:
    if isinstance(step, int):
        return _flat(value)[step]
    if step == SIZE:
        return len(_flat(value))
    if step == NUMBERS:
        return _as_array(value) if hasattr(value, "__array__") else _flat(value)
    if isinstance(step, str):
        has_keys = isinstance(value, (dict, Mapping)) or _is_array(value)
        return value[step] if has_keys else getattr(value, step)
    field, name = step
    return next(row for row in value if _step_into(row, field) == name)


def _is_property(value: Any, name: str) -> bool:
    return not isinstance(value, Mapping) and hasattr(getattr(type(value), name, None), "__get__")


def _flat(value: Any) -> Any:
    if isinstance(value, (tuple, list)):
        return value
    if hasattr(value, "__array__"):
        return _as_array(value).ravel()
    return [value[index] for index in range(len(value))]


def sketch(value: Any, route: Sequence[Any], depth: int = DEPTH) -> Any:
    """Turn a value into data that JSON can hold, as ../sketches.py describes and reads.

    An object's attributes are only named, as a property may be costly to work out. The harness asks
    for those that it needs, by the object's `route`.
    """
    if value is None or isinstance(value, (str, bool, int)):
        return value
    if isinstance(value, Real):
        return float(value)
    if _is_array(value):
        return _sketch_of_array(_as_array(value), route, depth)
    if depth == 0 or callable(value):
        return None
    if isinstance(value, Mapping):
        keys = [key for key in value if isinstance(key, str) and key[:1] != "#"]
        return {key: sketch(value[key], [*route, key], depth - 1) for key in keys}
    if isinstance(value, (list, tuple)) and (not hasattr(value, "_fields") or NUMBERS in route):
        return [sketch(item, [*route, n], depth - 1) for n, item in enumerate(value)]
    names = [n for n in dir(value) if n[0] != "_" and not callable(getattr(type(value), n, None))]
    return {"#object": route, "names": names, "text": repr(value)[:LONGEST_TEXT]}


def _sketch_of_array(value: Any, route: Sequence[Any], depth: int) -> Any:
    if value.dtype.names:
        return sketch({name: value[name] for name in value.dtype.names}, route, depth)
    if value.dtype.kind not in "fiu":
        return sketch(value.tolist(), route, depth)
    return _packed(value.astype(float).tobytes(), value.shape)


def pack(cells: list[Any]) -> Any:
    """Sketch a column, as one array if it has only numbers."""
    kinds = set(map(type, cells))
    if bool not in kinds and all(issubclass(kind, Real) for kind in kinds):
        return _packed(array("d", cells).tobytes(), [len(cells)])
    plain = (_as_array(cell) if hasattr(cell, "__array__") else cell for cell in cells)
    return [sketch(cell, [], depth=2) for cell in plain]


def unpack(packed: Mapping[str, Any]) -> Sequence[float]:
    """The numbers of an array that the harness has sent."""
    return array("d", a2b_base64(packed["#floats"]))


def _packed(floats: bytes, shape: Sequence[int]) -> dict[str, Any]:
    return {"#floats": b2a_base64(floats, newline=False).decode(), "shape": shape}


def _is_array(value: Any) -> bool:
    return hasattr(type(value), "__array_interface__")


def _as_array(value: Any) -> Any:
    import numpy

    return numpy.asarray(value)
