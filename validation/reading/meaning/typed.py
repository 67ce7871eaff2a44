"""Each number of a table as it was typed, so that a diagnosis can point at it and mend it."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from kepler.constants import DAYS_PER_CENTURY

from ...core.published import Number, gap
from ..document import Cell, Place, place_of, text_of
from ..vocabulary import unit_words
from .entries import Entry

# Arithmetic in doubles leaves digits beyond this that nobody typed.
MOST_DIGITS = 12
# Zeros beyond this decimal may be a spreadsheet's padding.
PADDED_FROM = 6
# Tables mix sources whose angles differ by less than this.
DISAGREEMENT_DEG = 1.0
_ROUND_INTEGER = re.compile(r"^\d*?[1-9](0{3,})$")
_DIGITS = re.compile(r"\d?(?:[.,](?P<fraction>\d*))?(?:[eEdD](?P<power>[-+]?\d+))?[^\d.,]*$")


class Typed(NamedTuple):
    """One cell."""

    header: str
    text: str
    place: Place | None
    #: In km, degrees, days and centuries.
    value: float
    #: What one unit of the text is worth in those.
    worth: float
    unit: str
    #: Whether the row says the same in other cells, from which its positions come.
    is_spare: bool = False

    @property
    def decimals(self) -> int:
        """The place of the last digit: 2 for 1.52, and -3 for 1.52e5."""
        return _decimals(self.text, keep_zeros=True)

    @property
    def number(self) -> Number:
        """The value, which may have been cut short after its last digit and padded with zeros."""
        decimals = _decimals(self.text, keep_zeros=False)
        decimals = max(decimals, min(self.decimals, PADDED_FROM))
        if zeros := _ROUND_INTEGER.search(re.sub("[_' ]", "", self.text)):
            decimals = -len(zeros[1])
        last_digit = abs(self.worth) * 10.0 ** -min(max(decimals, -30), 30)
        return Number(self.value, max(0.9999 * last_digit, abs(self.value) * 10.0**-MOST_DIGITS))


def contradicted(row: Mapping[str, Typed]) -> dict[str, float]:
    """The spare angles that the row's other cells deny, each with the value that those imply."""
    angle = {field: cell.value for field, cell in row.items() if not cell.is_spare}
    if "node" not in angle or not {"arg_perihelion", "long_perihelion"} & angle.keys():
        return {}
    perihelion = angle.get("long_perihelion", angle["node"] + angle.get("arg_perihelion", 0.0))
    implied = {"long_perihelion": perihelion, "arg_perihelion": perihelion - angle["node"]}
    if "mean_anomaly" in angle:
        implied["mean_longitude"] = angle["mean_anomaly"] + perihelion
    elif "mean_longitude" in angle:
        implied["mean_anomaly"] = angle["mean_longitude"] - perihelion
    return {
        field: value
        for field, value in implied.items()
        if field in row and abs(gap(field, row[field].value, value)) > DISAGREEMENT_DEG
    }


def typed_cells(entry: Entry) -> dict[str, Typed]:
    """By field, for the values whose unit is settled."""
    cells = {}
    for field, value in entry.values.items():
        if (column := entry.columns.get(field)) is None:
            continue
        cell = entry.cells[column.index]
        worth = value.unit.factor if value.unit else 1.0
        worth *= DAYS_PER_CENTURY / value.per.factor if value.per else 1.0
        scale = cell.scale if isinstance(cell, Cell) else 1.0
        unit = unit_words(value.unit, value.per) if scale == 1 else ""
        cells[field] = Typed(
            column.header,
            text_of(cell),
            place_of(cell),
            value.number * worth,
            worth * scale,
            unit,
            field in entry.spare,
        )
    return cells


def _decimals(text: str, keep_zeros: bool) -> int:
    found = _DIGITS.search(re.sub("[_' ]", "", text[:60]))
    if not found:
        return 0
    fraction = found["fraction"] or ""
    return len(fraction if keep_zeros else fraction.rstrip("0")) - int(found["power"] or 0)
