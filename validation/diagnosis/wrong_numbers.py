"""A wrong number as a finding: quoted as it was typed, in the file's own column and unit."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from kepler import steps
from kepler.columns import Row, elements_from_row, every_column
from kepler.constants import DAYS_PER_CENTURY

from ..core.bodies import label
from ..core.dates import format_date
from ..core.wording import listing
from ..published.fields import COLUMNS, by_field
from ..reading.meaning.columns import field_label
from ..reading.meaning.typed import Typed
from .findings import Edit, Finding
from .numbers import FEWEST_DECIMALS
from .originals import column_worth, element_label, field_of
from .right_digits import fitted_digits, published_digits
from .slips import likely_slip

# Where a row's column was not typed itself, it was worked out from one of these.
_SOURCES = {
    "a": ("q",),
    "period": ("mean_motion",),
    "mean_anomaly": ("true_anomaly",),
    "mean_longitude_rate": ("period", "mean_motion"),
}
_UNITS = {"deg": "°", "day": " d", "arcsec": "″", "percent": "%"}


@dataclass(frozen=True)
class WrongNumber:
    """In a row's canonical column."""

    body: str
    column: str
    value: float
    suggested: float
    #: What says so, where that is more than a fit.
    authority: str = ""
    alternatives: dict[str, float] = field(default_factory=dict)
    breaks_third_law: bool = False
    #: The field in which it was typed, and its right value, if the column does not tell.
    typed_as: tuple[str, float] | None = None
    #: As in a Difference.
    last_digit: float = 0.0
    #: The causes without whose mending the suggested value is not the right one.
    needs: tuple[str, ...] = ()

    @property
    def typed_field(self) -> str:
        """The field that it stands for."""
        return self.typed_as[0] if self.typed_as else field_of(self.column) or "epoch"


def number_finding(
    wrong: WrongNumber,
    row: Row | None,
    cells: Mapping[str, Typed],
    rms_km: tuple[float | None, float | None],
    is_joint: bool,
    was_typed: bool,
) -> Finding:
    """`was_typed` is false for numbers that were recovered or computed."""
    name, right = wrong.typed_as or _typed_field(wrong, row, cells)
    cell, what = cells.get(name), element_label(wrong.body, name)
    others = [f"{_words(name)} to {value:.6g}" for name, value in wrong.alternatives.items()]
    asides = [f"Changing {listing(others, 'or')} would do nearly as well."] if others else []
    edit = None
    if cell is None:
        sentence = " ".join([_derived_sentence(wrong, row, what), *asides])
    elif cell.doubt:
        sentence = (
            f"{_as_it_is(what, cell)}, which seems wrong. But {cell.doubt}, so it may be right."
        )
    elif wrong.needs:
        sentence = (
            f"{_as_it_is(what, cell)}, which is wrong even when {listing(wrong.needs)} is allowed "
            "for. The two must be mended together, as in the table that --out writes."
        )
    else:
        number = (
            published_digits(cell, right, wrong.last_digit)
            if wrong.authority
            else fitted_digits(cell, right, wrong.suggested)
        )
        asides = [*_reasons(wrong, cell, right, was_typed), *asides]
        edit = Edit(
            wrong.body,
            name,
            wrong.column,
            cell,
            number,
            what,
            " ".join(asides),
            is_fitted=not wrong.authority,
        )
        sentence = " ".join([_sentence(wrong, edit), *asides])
    return Finding(
        "third-law" if wrong.breaks_third_law else "element",
        wrong.body,
        *rms_km,
        sentence,
        _details(wrong, cell),
        is_joint=is_joint,
        edit=edit,
        is_doubted=bool(cell and cell.doubt),
    )


def _details(wrong: WrongNumber, cell: Typed | None) -> dict[str, Any]:
    details: dict[str, Any] = {
        "element": wrong.column,
        "value": wrong.value,
        "suggested": wrong.suggested,
        "alternatives": list(wrong.alternatives),
        "needs": list(wrong.needs),
    }
    if cell and cell.place:
        details |= {"file": cell.place.path.name, "line": cell.place.line}
        details |= {"column": cell.place.column, "typed": cell.text}
    return details


def column_for(name: str, row: Row | None) -> str:
    """The canonical column in which a row has a field."""
    column = COLUMNS.get(name, {"period": "period_days", "q": "a_km"}.get(name, name))
    in_au = column.replace("a_km", "a_au")
    return in_au if row is not None and in_au in row else column


def _typed_field(
    wrong: WrongNumber, row: Row | None, cells: Mapping[str, Typed]
) -> tuple[str, float]:
    name = field_of(wrong.column) or "epoch"
    source = next((other for other in _SOURCES.get(name, ()) if other in cells), None)
    if name in cells or source is None or row is None:
        return name, wrong.suggested * column_worth(wrong.column)
    if source == "true_anomaly":
        eccentric = steps.eccentric_anomaly_rad(np.radians(wrong.suggested), row["e"])
        true_deg = float(np.degrees(steps.true_anomaly_rad(eccentric, row["e"])))
        return source, round(true_deg % 360, FEWEST_DECIMALS)
    mended = by_field(every_column(elements_from_row({**row, wrong.column: wrong.suggested})))
    return source, 360 * DAYS_PER_CENTURY / wrong.suggested if name == "period" else mended[source]


def _sentence(wrong: WrongNumber, edit: Edit) -> str:
    should = f"by {wrong.authority} it should be" if wrong.authority else "it should be about"
    return f"{_as_it_is(edit.what, edit.cell)}; {should} {edit.right}{_unit_after(edit.cell)}."


def _as_it_is(what: str, cell: Typed) -> str:
    place = f"{cell.place.path.name}:{cell.place.line}:{cell.place.column}: " if cell.place else ""
    return f"{place}{what} is {cell.text}{_unit_after(cell)}"


def _unit_after(cell: Typed) -> str:
    """Nothing where the text has its own, or where the unit is not known."""
    return "" if cell.doubt or re.search(r"[^\d.]$", cell.text) else _unit_words(cell.unit)


def _reasons(wrong: WrongNumber, cell: Typed, right: float, was_typed: bool) -> Iterator[str]:
    """How it came to be wrong, as far as that can be told."""
    typed, meant, last_digit = cell.value / cell.worth, right / cell.worth, 10.0**-cell.decimals
    if wrong.breaks_third_law:
        yield "It contradicts the semi-major axis, by Kepler's third law."
    slip = likely_slip(cell.digits, meant, last_digit / 2) if was_typed else None
    if slip and abs(slip.meant - meant) < last_digit:
        yield f"That looks like {slip.story}."
    elif typed and not wrong.authority and abs(meant - typed) <= last_digit / 2:
        yield "It is rounded too far."


def _derived_sentence(wrong: WrongNumber, row: Row | None, what: str) -> str:
    if wrong.column == "mean_anomaly_deg" and wrong.value == 0 and row:  # a time of perihelion
        orbit = elements_from_row(row)
        dates = (orbit.epoch_jd, orbit.epoch_jd - wrong.suggested / 360 * orbit.period_days)
        given, true = (format_date(jd).partition("T")[0] for jd in dates)
        return f"{label(wrong.body)}'s perihelion was on {true}, not {given}."
    return f"{what} comes to {wrong.value:.10g}; it should be about {wrong.suggested:.10g}."


def _words(column: str) -> str:
    return field_label(field_of(column) or "epoch")


def _unit_words(unit: str) -> str:
    base, _, per = unit.partition("per ")
    times = " ×" if base[:1].isdigit() else ""
    words = _UNITS.get(base.strip(), f"{times} {base.strip()}".rstrip())
    return f"{words} a {per}" if per else words
