"""Why a wrong number must be left alone, as far as that shows without trying."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...core.wording import quoted
from ...published.copies import published_as
from ...published.fields import ANGLES
from ...published.likeness import SAME_ANGLE_DEG, is_near
from ...published.units import usual_units
from ...reading.meaning.columns import field_label
from ...reading.meaning.elements import Reading
from ...reading.meaning.numeral import Numeral
from ...reading.meaning.typed import Typed
from ..causes.table.element import WrongNumber

# Beyond this, an integer without a suffix does not compile in Java and its kin.
LARGEST_INTEGER = 2**31 - 1


def obstacle_to(edit: WrongNumber, reading: Reading) -> str | None:
    """The first reason, if there is any. It follows "It is left alone, because"."""
    return next(_obstacles(edit, reading), None)


def _obstacles(edit: WrongNumber, reading: Reading) -> Iterator[str]:
    cell = edit.typed_cell
    others = [
        c
        for b, row in reading.cells.items()
        for f, c in row.items()
        if (b, f) != (edit.body, edit.field)
    ]
    if cell.place is None:
        yield "its line and column are not known, as in a workbook, JSON Lines or a very large file"
        return
    if cell.numeral is None:
        yield "it is not written as one plain number"
        return
    if cell.shared_constant:
        yield f"the constant {quoted(cell.shared_constant)} is used elsewhere too"
    if any(other.place == cell.place for other in others):
        yield "another cell takes its value from the same place"
    if not _has_usual_scale(cell, others):
        yield "another number of its expression could as well be the wrong one"
    if unit := _unit_in_which_it_is_right(edit, reading):
        yield f"it would be right in the unit {quoted(unit)}, which the file may give for its row"
    if reading.is_source and _needs_another_type(edit, reading):
        yield "its column holds integers, and a fraction may not compile there"
    if reading.is_source and _outgrows_an_integer(edit, reading):
        yield "it is an integer, and the right value may be too large for its type"
    if edit.is_fitted and (source := _published_as(edit)):
        yield f"it is {source}, so the fault may lie in another number, or in the code"
    if edit.is_fitted and any(other.doubt for other in reading.cells[edit.body].values()):
        yield "it was fitted beside another number of its row that may be misread"
    if _is_the_suns_orbit(edit):
        yield "half a turn makes it the Sun's orbit about Earth, which the code may mean"
    if cell.is_spare:
        yield "no position comes from it, so no measurement can confirm the change"
    for twin in edit.twins:
        if obstacle_to(replace(twin, cell=twin.typed_cell._replace(is_spare=False)), reading):
            yield f"{field_label(twin.field)} would have to change with it, and cannot be patched"


def _published_as(edit: WrongNumber) -> str | None:
    """As in "the mean longitude in JPL's Table 1". Such a number is no slip, wherever it stands.

    A fit can blame a sound perihelion for a wrong phase, or a longitude for being called M.
    """
    found = published_as(edit.body, edit.typed_cell.number)
    return f"{field_label(found[0])} in {found[1].title}" if found else None


def _is_the_suns_orbit(edit: WrongNumber) -> bool:
    """Programs that look from Earth keep that orbit in Earth's place, as Schlyter's does."""
    change = abs(
        math.remainder(edit.typed_cell.value - float(edit.number) * edit.typed_cell.worth, 360)
    )
    is_half_turn = edit.field in ANGLES and change > 180 - SAME_ANGLE_DEG
    return is_half_turn and edit.body in ("earth", "emb")


def _has_usual_scale(cell: Typed, others: list[Typed]) -> bool:
    """True of `-25.47 / 3600` beside its like, and not of the first number in `365.25 * 11.86`."""
    scale = abs(cell.scale)
    is_power_of_ten = math.isclose(scale, 10.0 ** round(math.log10(scale)))
    return is_power_of_ten or any(math.isclose(scale, abs(other.scale)) for other in others)


def _unit_in_which_it_is_right(edit: WrongNumber, reading: Reading) -> str | None:
    """As with a period of 11.86 among days, in a row that also says `unit: "years"`."""
    cell = edit.typed_cell
    (column,) = (c for c in reading.grounds.columns[edit.body] if c.field.value == edit.field)
    if not column.unit or not column.unit.is_guess or column.per:
        return None
    typed, right = cell.value / cell.worth * cell.scale, float(edit.number) * cell.worth
    for unit in filter(None, (unit for unit, _ in usual_units(edit.field))):
        is_another = not math.isclose(typed * unit.factor, cell.value)
        if is_another and is_near(edit.field, typed * unit.factor, right):
            return unit.name
    return None


def _needs_another_type(edit: WrongNumber, reading: Reading) -> bool:
    has_fraction = edit.number != edit.number.to_integral_value()
    return has_fraction and all(n.is_integer for n in _numerals_of_column(edit, reading))


def _outgrows_an_integer(edit: WrongNumber, reading: Reading) -> bool:
    """Whether the edit would write the first integer of its column that exceeds 32 bits."""
    assert edit.typed_cell.numeral
    integers = (n.value for n in _numerals_of_column(edit, reading) if n.is_integer)
    is_integer = edit.typed_cell.numeral.respelled(edit.number).is_integer
    return is_integer and max(map(abs, integers)) <= LARGEST_INTEGER < abs(edit.number)


def _numerals_of_column(edit: WrongNumber, reading: Reading) -> list[Numeral]:
    return [cell.numeral for cell in reading.cells_of(edit.field) if cell.numeral]
