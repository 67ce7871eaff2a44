"""What a user's code returned: where in it the coordinates are, and their numbers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.bodies import body_key, is_known
from ..core.convention import Gives
from ..core.errors import InputError
from ..core.wording import listing, quoted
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
from ..reading.vocabulary import NAME, POSITION_FIELDS, fields_of
from .failures import CodeError, Hang
from .python import answers as in_python
from .python.errors import describe

_X, _Y, _Z = (Column(axis, index, axis) for index, axis in enumerate("xyz"))
# What two or three numbers without names are taken for.
_BARE_XY = Coordinates(Gives.XY, (_X, _Y, None))
_BARE_XYZ = Coordinates(Gives.XYZ, (_X, _Y, _Z))
_WHAT_TO_RETURN = (
    "It must return x, y and z as real numbers, in shape (n, 3) for n dates or (3,) for one; or a "
    "mapping or object with names such as x, y, z or ra, dec."
)
_POSITION = re.compile(r"pos(ition)?([^a-z].*)?|.*(_pos|Pos)(ition)?|coord(inate)?s")
# An answer with more members than this is a series or a mesh, not a record.
MOST_MEMBERS = 200


class AnswerError(InputError):
    """The answer is no position. The text follows the words "it returned"."""


class Pick(NamedTuple):
    """The item of a list whose member `field` is `value`, wherever in the list it stands."""

    field: str
    value: str


Step = str | int | Pick
#: The way into an answer, as (Pick("name", "Mars"), "position", "x").
Route = tuple[Step, ...]


class AnswerLayout(NamedTuple):
    """Where a function's answers hold their coordinates, and which coordinates those are."""

    coordinates: Coordinates
    #: True for {"x": 1, "y": 2}, and False for the bare numbers [1, 2].
    is_named: bool
    #: The way to the part of the answer that holds the coordinates.
    at: Route = ()
    #: Whether its angles say their own unit, in their names or their text.
    has_angle_unit: bool = False

    @property
    def routes(self) -> list[Route]:
        """The route to each coordinate in the answer for one date.

        Bare numbers have a last route to their count, so that a change in it is noticed.
        """
        columns = list(filter(None, self.coordinates.columns))
        steps = (
            [c.header for c in columns] if self.is_named else [*range(len(columns)), in_python.SIZE]
        )
        return [(*self.at, step) for step in steps]

    def values(self, columns: Sequence[Any], dates: int) -> Array:
        """Turn what stood at the end of each route into numbers of shape (3, dates).

        A coordinate that the function does not give is 0.
        """
        values = np.zeros((3, dates))
        given = [(row, c) for row, c in zip(values, self.coordinates.columns, strict=True) if c]
        if not self.is_named and (sizes := set(columns[-1]) - {len(given)}):
            raise AnswerError(f"shape ({int(sizes.pop())},). {_WHAT_TO_RETURN}")
        for (row, column), cells in zip(given, columns, strict=False):
            row[:] = _column_values(cells, column, dates)
        return values

    def values_in(self, answer: Any, dates: int | None = None) -> Array:
        """Read the coordinates of one answer, as numbers of shape (3, n).

        `dates` is the length of the array that the function was given, or None for a float.
        """
        return self.values(self._columns_in(answer, dates), dates or 1)

    def _columns_in(self, answer: Any, dates: int | None) -> list[Any]:
        """Take from one answer what stands at the end of each route."""
        if self.is_named:
            columns = [follow(answer, route) for route in self.routes]
            if dates and dates > 1 and not any(map(np.ndim, columns)):
                raise AnswerError(f"one position for {dates} dates. {_WHAT_TO_RETURN}")
            return columns
        array, width = _as_numbers(follow(answer, self.at)), self.coordinates.gives.coordinates
        is_one = (dates or 1) == 1 and array.size == width
        if array.shape != (dates, width) and not is_one:
            raise AnswerError(f"shape {array.shape}. {_WHAT_TO_RETURN}")
        return [*array.reshape(-1, width).T, [width]]


def layout_of(answer: Any, mapping: Mapping[str, str], at: Route = ()) -> AnswerLayout:
    """Find the coordinates: in the answer itself, or else in a member such as `position`.

    `mapping` is what --column says, and `at` leads to the part of the answer to look in. Raises
    AnswerError for a mapping without coordinates.
    """
    part = follow(answer, at)
    names = _names(part, mapping)
    coordinates = find_coordinates(assign(names, mapping, POSITION_FIELDS, Vote()))
    # Beside a `position`, a mere `L` is more likely the mean longitude.
    inner = [] if _are_named_plainly(coordinates) else parts_of(part)
    positions = [name for name in inner if _POSITION.fullmatch(str(name))]
    if len(positions) == 1:
        return layout_of(answer, mapping, (*at, positions[0]))
    if coordinates:
        angles = [c for c in coordinates.columns[:2] if c and coordinates.gives.has_angles]
        stated = any(c.unit or _is_text(follow(part, (c.header,))) for c in angles)
        return AnswerLayout(coordinates, is_named=True, at=at, has_angle_unit=stated)
    if isinstance(part, Mapping):
        problem = f"a mapping whose keys {no_coordinates(names)}"
        if inner:
            problem += (
                f" If the position is in {listing(map(str, inner), 'or')}, end the call with that."
            )
        raise AnswerError(problem)
    if _as_numbers(part).shape[-1:] == (2,):
        return AnswerLayout(_BARE_XY, is_named=False, at=at)
    return AnswerLayout(_BARE_XYZ, is_named=False, at=at)


def names_its_position(answer: Any) -> bool:
    """Whether it has names such as `x` or `position`, which leave no doubt where to look."""
    try:
        layout = layout_of(answer, {})
    except AnswerError:
        return False
    return bool(layout.at) or (layout.is_named and _are_named_plainly(layout.coordinates))


def bodies_in(answer: Any) -> dict[str, Route]:
    """Find the route to each body in an answer that has many. Empty for any other answer.

    In {"Mars": ...} the route to Mars is ("Mars",), and in [{"name": "Mars", ...}] it is
    (Pick("name", "Mars"),).
    """
    members = members_of(answer)
    named = [name for name in members if isinstance(name, str) and members[name] is not None]
    if any(map(is_known, named)):
        return {body_key(name): (name,) for name in named}
    rows = [members_of(row) for key, row in members.items() if isinstance(key, int)]
    for field in dict.fromkeys(field for row in rows for field in row if isinstance(field, str)):
        names = [row[field] for row in rows if isinstance(row.get(field), str)]
        if len(set(names)) == len(names) and any(map(is_known, names)):
            return {body_key(name): (Pick(field, name),) for name in names}
    return {}


def members_of(value: Any) -> dict[str | int, Any]:
    """A mapping's items, a list's by position, or an object's attributes that are not methods."""
    if isinstance(value, Mapping):
        return {key: member for key, member in value.items() if isinstance(key, str)}
    if isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        return dict(enumerate(value[:MOST_MEMBERS]))
    if value is None or isinstance(value, str | Real | np.ndarray):
        return {}
    found = {name: _attribute(value, name) for name in dir(value)[-MOST_MEMBERS:] if name[0] != "_"}
    return {name: member for name, member in found.items() if not callable(member)}


def parts_of(answer: Any) -> list[str | int]:
    """Name the members that are more than a number or a text, and so may hold coordinates."""
    members = members_of(answer).items()
    return [name for name, part in members if members_of(part) or isinstance(part, np.ndarray)]


def follow(answer: Any, route: Route) -> Any:
    """Return what stands at the end of the route. Raises AnswerError, or CodeError."""
    with errors_as_from_a_child():
        return in_python.follow(answer, route)


@contextmanager
def errors_as_from_a_child() -> Iterator[None]:
    """Raise an AnswerError or a CodeError for the user's code that fails in our own process."""
    try:
        yield
    except in_python.ChangedAnswer as change:
        raise changed_answer(str(change)) from None
    except CodeError:  # it is from a child
        raise
    except (Exception, SystemExit) as error:
        described = describe(error)
        raise CodeError(f"raised {described['error']}", described["place"]) from error


def changed_answer(found: str) -> AnswerError:
    """The error for an answer that lacks what the first one had. `found` is such as "no 'x'"."""
    return AnswerError(f"{found}, unlike before. Return the same names always.")


def _are_named_plainly(coordinates: Coordinates | None) -> bool:
    """Whether the first two coordinates have names that can mean nothing else, as `x` has."""
    return coordinates is not None and all(c.tier <= NAME for c in coordinates.columns[:2] if c)


def _attribute(value: Any, name: str) -> Any:
    try:
        return getattr(value, name)
    except Hang:
        raise
    except Exception:  # a property that is not ready
        return None


def _names(answer: Any, mapping: Mapping[str, str]) -> list[str]:
    """List the answer's keys, fields or attributes that could name a coordinate."""
    if isinstance(answer, Mapping):
        return [k for k, v in answer.items() if isinstance(k, str) and not isinstance(v, Mapping)]
    if isinstance(answer, np.ndarray | list | str):
        return list(getattr(getattr(answer, "dtype", None), "names", None) or ())
    return [n for n in dir(answer) if n[0] != "_" and (fields_of(n) or n in mapping)]


def _column_values(cells: Any, column: Column, dates: int) -> Array:
    """Turn one coordinate's numbers or texts into floats, in km or degrees if it names its unit."""
    if _is_text(cells):
        texts = np.atleast_1d(cells).tolist()
        try:
            values = np.array([parse_coordinate(text, column, ".")[0] for text in texts])
        except InputError as error:
            raise AnswerError(f"text under {quoted(column.header)}: {error}") from None
    else:
        unit = stated_angle_unit(column)
        values = _as_numbers(cells) * (unit.factor if unit else 1.0)
    if values.shape != () and values.size != dates:
        raise AnswerError(f"shape {values.shape} under {quoted(column.header)}. {_WHAT_TO_RETURN}")
    return values.ravel()


def _as_numbers(value: Any) -> Array:
    try:
        array = np.asarray(value)
    except ValueError:  # rows of unequal length
        array = np.asarray(None)
    if array.dtype.kind not in "fiu":
        raise AnswerError(f"{quoted(value)}. {_WHAT_TO_RETURN}")
    return array.astype(np.float64)


def _is_text(cells: Any) -> bool:
    return isinstance(cells[0] if isinstance(cells, list) and cells else cells, str)
