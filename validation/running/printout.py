"""What a command has printed: a file of positions, read as any other, for dates that are known."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.bodies import body_key
from ..core.errors import InputError
from ..core.wording import quoted
from ..reading.document import Request
from ..reading.finding.files import read_file
from ..reading.meaning.position_cells import CellReader, PositionColumns
from ..reading.meaning.positions import with_angles_alike
from .answers import AnswerLayout

# Half a second, so that a date may come back rounded to five decimals, or to the second.
ECHO_WITHIN_DAYS = 6e-6
_WHAT_TO_PRINT = (
    "It must print a file of positions and nothing else: a header such as body,jd,x_au,y_au,z_au, "
    "and a row for each line that it reads."
)
ECHO_THE_DATE = "Print the date as it was read, with all its digits."
_NOT_FINITE = re.compile(r"(?i)\b(nan|inf|infinity)\b")


class Rows(NamedTuple):
    """One body's dates in order, and its coordinates on them in shape (3, n)."""

    jd: Array
    values: Array

    def dates_beside(self, asked: Array) -> Array:
        """Its dates that were not asked for. One that it has twice is among them."""
        if self._are_on(asked):
            return np.empty(0)
        if not len(asked):
            return self.jd
        nearest = _nearest(asked, self.jd)
        is_again = np.diff(nearest, prepend=-1) == 0
        return self.jd.compress(is_again | (np.abs(asked[nearest] - self.jd) > ECHO_WITHIN_DAYS))

    def dates_lacking(self, asked: Array) -> Array:
        """The dates that were asked for, and that it does not have."""
        return np.empty(0) if self._are_on(asked) else np.delete(asked, _nearest(asked, self.jd))

    def _are_on(self, asked: Array) -> bool:
        is_as_long = len(self.jd) == len(asked)
        return is_as_long and bool((np.abs(self.jd - asked) <= ECHO_WITHIN_DAYS).all())


class Printout(NamedTuple):
    """Coordinates whose unit is stated are in km or degrees, and the others as printed."""

    layout: AnswerLayout
    by_body: dict[str, Rows]
    notes: list[str]


def word_for(body: str) -> str:
    """Spell a body for a command's input, without spaces: "hale_bopp"."""
    return "_".join(body.split())


def read_printout(path: Path, asked: Collection[str], request: Request) -> Printout:
    """Read the saved output. The message of an InputError follows the command's name."""
    try:
        document = read_file(path, request)
        columns = with_angles_alike(CellReader(document, request, {}).read())
    except InputError as error:
        raise InputError(_why_unread(path, error)) from None
    jd = columns.times
    if columns.are_counts:
        raise InputError(f"printed the date {jd[0]:g}, which was not asked for. {ECHO_THE_DATE}")
    own_words = {word_for(body): body for body in asked}
    bodies = np.array([own_words.get(name) or body_key(name) for name in columns.names], object)
    by_body = {}
    for body in dict.fromkeys(bodies):
        rows = np.flatnonzero((bodies == body)[columns.owners])
        rows = rows[np.argsort(jd[rows], kind="stable")]
        by_body[body] = Rows(jd[rows], columns.values[:, rows])
    notes = [note.replace(str(path), "Its output") for note in dict.fromkeys(document.notes)]
    return Printout(_layout_of(columns), by_body, notes)


def _layout_of(columns: PositionColumns) -> AnswerLayout:
    """Say which coordinates were printed, each with the unit that its header or its cells state."""
    coordinates = columns.layout.coordinates
    with_units = zip(coordinates.columns, columns.units, strict=True)
    coordinates = coordinates._replace(
        columns=tuple(column and replace(column, unit=unit) for column, unit in with_units)
    )
    has_angle_unit = coordinates.gives.has_angles and any(columns.units[:2])
    return AnswerLayout(coordinates, is_named=True, has_angle_unit=has_angle_unit)


def _why_unread(path: Path, error: InputError) -> str:
    """Say what is wrong with output that could not be read, with the line that shows it."""
    with path.open(errors="replace") as file:
        lines = filter(None, map(str.strip, file))
        top = list(islice(lines, 2))
        not_finite = next(filter(_NOT_FINITE.search, chain(top, lines)), None)
    if not_finite:
        return (
            f"printed {quoted(not_finite, 120)}. Every coordinate must be a finite number (not NaN "
            "or infinity); correct it for that date."
        )
    if not top:
        return f"printed nothing. {_WHAT_TO_PRINT}"
    first = top[0]
    if len(top) == 1 and len(first) < 120:
        return f"printed only {quoted(first, 120)}. {_WHAT_TO_PRINT}"
    problem = str(error).splitlines()[0].replace(str(path), "Its output")
    return f"printed what cannot be read, from {quoted(first, 120)} on. {problem} {_WHAT_TO_PRINT}"


def _nearest(dates: Array, jd: Array) -> "np.typing.NDArray[np.intp]":
    """For each of `jd`, the index of the nearest of the sorted dates."""
    return np.searchsorted((dates[1:] + dates[:-1]) / 2, jd)
