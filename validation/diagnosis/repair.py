"""A table in which a slip has made a row impossible, as an eccentricity of 9.34 does.

Such a row gives no positions to test a cause on. So its numbers are held against the published
ones, a copy of the file is patched and read, and the diagnosis goes on with that.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from kepler.constants import Array

from ..core.bodies import PLANETS
from ..core.errors import InputError
from ..loading.table import LoadedTable
from ..loading.table_file import TableFile
from ..reading.meaning.elements import Reading
from .causes.table.element import WrongNumber
from .columns import column_for, column_worth
from .copies.suspects import slips_in
from .patch.literals import patched_files


class Runnable(NamedTuple):
    """A table that gives orbits, and the numbers, if any, that had to be put right for that."""

    table: LoadedTable
    numbers: Sequence[WrongNumber] = ()


def repaired(file: TableFile, jd: Array) -> Runnable | None:
    """Undo the slips that keep a planet from having an orbit on these dates, if there are any."""
    try:
        typed = file.read_numbers(file.path)
    except InputError:
        return None
    slips = [
        number
        for number in slips_in(typed, PLANETS)
        if number.is_editable and number.place and number.typed_cell.numeral
    ]

    def gives_orbit(body: str, undone: Sequence[WrongNumber]) -> bool:
        return body in _orbits_of(_read_with(undone, typed, file), jd)

    needed = [
        replace(slip, is_impossible=True)
        for slip in slips
        if not gives_orbit(slip.body, [other for other in slips if other != slip])
        if gives_orbit(slip.body, slips)
    ]
    if not needed or not (loaded := _read_with(needed, typed, file)) or not loaded.reading:
        return None
    # The places and the texts must be those of the user's file.
    cells = {body: typed.cells.get(body, row) for body, row in loaded.reading.cells.items()}
    loaded = replace(loaded, reading=replace(loaded.reading, cells=cells), file=file)
    return Runnable(loaded, [_as_in_row(number, loaded) for number in needed])


def has_only_orbits(loaded: LoadedTable, jd: Array) -> bool:
    """Whether no planet's row was left out, and each is an ellipse on these dates."""
    is_broken = loaded.reading and loaded.reading.broken
    return not is_broken and _orbits_of(loaded, jd) == set(loaded.bodies) & set(PLANETS)


def _read_with(slips: Sequence[WrongNumber], typed: Reading, file: TableFile) -> LoadedTable | None:
    with suppress(ValueError):  # it is still refused, or cannot be patched
        return file.read_with(patched_files(slips, typed, file)) if slips else file.read(file.path)
    return None


def _orbits_of(loaded: LoadedTable | None, jd: Array) -> set[str]:
    """The planets that have positions on these dates."""
    planets = set()
    for body in loaded.bodies if loaded else ():
        with suppress(InputError):
            if loaded and body in PLANETS and len(loaded.positions_km(body, jd)):
                planets.add(body)
    return planets


def _as_in_row(number: WrongNumber, loaded: LoadedTable) -> WrongNumber:
    """The same in the column, and so the unit, that its row has: au or km."""
    row = loaded.table.rows[number.body]
    column = column_for(number.field, row)
    scale = column_worth(number.column) / column_worth(column)
    suggested = row.get(column, number.suggested * scale)
    return replace(number, column=column, value=number.value * scale, suggested=suggested)
