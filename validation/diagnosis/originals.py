"""A table's numbers beside the published ones: where a copy differs, and what else is suspect."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from kepler import AU_KM, J2000_JD
from kepler.columns import RATE, Row, every_column
from kepler.constants import DAYS_PER_CENTURY
from kepler.elements import at_epoch

from ..core.published import ANGLES, COLUMNS, Copy, by_field, gap
from ..reading.meaning.typed import Typed
from .limits import published_orbits
from .rules import MOST_SLIPS_A_ROW
from .slips import slips_of

#: A table's numbers: by body, then by field.
Cells = Mapping[str, Mapping[str, Typed]]

# Beyond the published values, sound elements scatter by up to this much; osculating ones too.
_SCATTER = {"a": 2e-3, "e": 0.1, "i": 0.02, "node": 0.1, "mean_longitude": 0.3}
_GIANTS = ("jupiter", "saturn", "uranus", "neptune", "pluto")
# Farther from J2000, it matters in which equinox a table is, and that is not known.
NEAR_J2000_CENTURIES = 0.02


class Difference(NamedTuple):
    """A number that is not what it should be."""

    body: str
    field: str
    right: float
    #: What says so, as in "JPL's Table 1".
    authority: str


def typed_from_rows(rows: Mapping[str, Row]) -> dict[str, dict[str, Typed]]:
    """Cells for a table that came from no file. Each number counts as typed in full."""
    cells: dict[str, dict[str, Typed]] = {}
    for body, row in rows.items():
        for column, value in row.items():
            if field := field_of(column):
                worth = column_worth(column)
                text = np.format_float_positional(float(f"{value:.13g}"), trim="-")
                cells.setdefault(body, {})[field] = Typed(
                    column, text, None, value * worth, worth, _unit(column)
                )
    return cells


def field_of(column: str) -> str | None:
    """The field of a canonical column."""
    fields = {name: field for field, name in COLUMNS.items()} | {"period_days": "period"}
    return fields.get(
        column.replace("a_au", "a_km"), column if column in ("b", "c", "s", "f") else None
    )


def column_worth(column: str) -> float:
    """What one unit of a canonical column is in km, degrees, days and centuries."""
    return AU_KM if column.startswith("a_au") else 1.0


def slips_in_copy(copy: Copy, cells: Cells) -> Iterator[Difference]:
    """The numbers that the original prints, and that a row which copies it has otherwise."""
    printed = set(map(field_of, copy.original.table.rows["mars"]))
    for body in cells:
        fields = [f for b, f in copy.differences if b == body and not _is_arbitrary(body, f, cells)]
        own = [field for field in fields if field in printed]
        if len(own) > min(MOST_SLIPS_A_ROW, len(cells[body]) // 3):
            continue
        for field in fields:
            right = copy.original.values[body][field]
            cell = cells[body][field]
            # Worked out from the printed ones, a number may as well be from elsewhere.
            is_slip = any(
                abs(gap(field, s.meant * cell.worth, right)) <= cell.number.rounding * 1.5
                for s in slips_of(cell.text)
            )
            if field in printed or (
                is_slip
                and abs(gap(field, cell.value, right)) > 20 * cell.number.rounding
                and cell.decimals > 3
            ):
                yield Difference(
                    body, field, cell.value - gap(field, cell.value, right), copy.original.title
                )


def suspects(body: str, row: Mapping[str, Typed], epoch_jd: float) -> Iterator[Difference]:
    """Numbers that lie far outside the published ones, and that a slip would bring among them."""
    if abs(epoch_jd - J2000_JD) > NEAR_J2000_CENTURIES * DAYS_PER_CENTURY:
        return
    published = []
    for orbit in published_orbits(body):
        with suppress(ValueError):
            published.append(by_field(every_column(at_epoch(orbit, epoch_jd))))
    for field in (f for f in _SCATTER if f in row and published and not _is_arbitrary(body, f)):
        cell, usual = row[field], published[0][field]
        gaps = [gap(field, values[field], usual) for values in published]
        scatter = (
            _SCATTER[field] * (1.0 if field in ANGLES else usual) * (5 if body in _GIANTS else 1)
        )
        reach = scatter + 3 * (max(gaps) - min(gaps)) + cell.number.rounding
        if abs(gap(field, cell.value, usual)) <= reach:
            continue
        meant = [slip.meant * cell.worth for slip in slips_of(cell.text)]
        best = min(meant, key=lambda value: abs(gap(field, value, usual)), default=math.inf)
        if best < math.inf and abs(gap(field, best, usual)) < scatter / 10 + max(gaps) - min(gaps):
            yield Difference(body, field, best, "the published tables")


def _is_arbitrary(body: str, field: str, cells: Cells | None = None) -> bool:
    """Earth's orbit is the plane of reference, so tables differ freely in its tilt and node."""
    if body not in ("earth", "emb") or field.removesuffix("_rate") not in (
        "i",
        "node",
        "arg_perihelion",
    ):
        return False
    if cells is None or field not in ("i", "i_rate"):
        return True
    return abs(cells[body][field].value) < 0.02


def _unit(column: str) -> str:
    unit = column.removesuffix(RATE).rpartition("_")[2].replace("days", "day")
    unit = unit if unit in ("km", "au", "deg", "day") else ""
    return f"{unit} per century".strip() if column.endswith(RATE) else unit
