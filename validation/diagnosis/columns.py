"""Between the fields in which a table was typed and the canonical columns of its rows.

The field "a" is always in km. Its column is "a_km" or "a_au", whichever the row has.
"""

from collections.abc import Container

import numpy as np

from kepler import AU_KM
from kepler.columns import RATE, TABLE_2B, Row

from ..core.bodies import label
from ..published.fields import COLUMNS
from ..reading.meaning.columns import field_label
from ..reading.meaning.typed import Typed

_FIELDS = {column: field for field, column in COLUMNS.items()} | {name: name for name in TABLE_2B}
_FIELDS |= {"period_days": "period", "epoch_jd": "epoch"}

#: For Earth and for the Earth–Moon barycentre, the other of the two.
EARTH_OR_BARYCENTRE = {"earth": "emb", "emb": "earth"}


def field_of(column: str) -> str:
    """The field of a canonical column."""
    return _FIELDS[column.replace("a_au", "a_km")]


def column_for(field: str, row: Row | None) -> str:
    """The canonical column in which a row has a field."""
    column = COLUMNS.get(field, {"period": "period_days", "q": "a_km"}.get(field, field))
    in_au = column.replace("a_km", "a_au")
    return in_au if row is not None and in_au in row else column


def column_worth(column: str) -> float:
    """What one unit of a canonical column is in km, degrees, days and centuries."""
    return AU_KM if column.startswith("a_au") else 1.0


def row_key(body: str, rows: Container[str]) -> str:
    """The row that serves for a body. Earth's and the Earth–Moon barycentre's serve for both."""
    other = EARTH_OR_BARYCENTRE.get(body, body)
    return other if body not in rows and other in rows else body


def bare_label(field: str) -> str:
    """As in "eccentricity", to follow a possessive."""
    return field_label(field).removeprefix("the ")


def element_label(body: str, field: str) -> str:
    """As in "Mars's eccentricity"."""
    return f"{label(body)}'s {bare_label(field)}"


def cells_of_row(row: Row) -> dict[str, Typed]:
    """Cells by field, for a row that came from no file. Each counts as typed in full."""
    cells = {}
    for column, value in row.items():
        if column != "epoch_jd":
            worth = column_worth(column)
            text = np.format_float_positional(float(f"{value:.13g}"), trim="-")
            cells[field_of(column)] = Typed(
                column, text, None, value * worth, worth, unit_of(column)
            )
    return cells


def unit_of(column: str) -> str:
    """The unit of a canonical column, such as "deg per century"; "" if it has none."""
    unit = column.removesuffix(RATE).rpartition("_")[2].replace("days", "day")
    unit = unit if unit in ("km", "au", "deg", "day") else ""
    return f"{unit} per century".strip() if column.endswith(RATE) else unit
