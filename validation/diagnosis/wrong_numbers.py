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
from ..core.published import COLUMNS, by_field
from ..core.wording import listing
from ..reading.meaning.columns import field_label
from ..reading.meaning.typed import Typed
from .findings import Edit, Finding
from .numbers import FEWEST_DECIMALS
from .originals import column_worth, element_label, field_of
from .slips import likely_slip

# Where a row's column was not typed itself, it was worked out from one of these.
_SOURCES = {
    "a": ("q",),
    "period": ("mean_motion",),
    "mean_anomaly": ("true_anomaly",),
    "mean_longitude_rate": ("period", "mean_motion"),
}
_PLAIN = re.compile(
    r"(?P<sign>[-+−]? *)(?P<digits>[\d_']*[.,]?[\d_']*\d\.?)"
    r"(?P<power>[eEdD][-+]?\d+)?(?P<rest>[^\d]*)"
)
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
    cell = cells.get(name)
    details: dict[str, Any] = {
        "element": wrong.column,
        "value": wrong.value,
        "suggested": wrong.suggested,
        "alternatives": list(wrong.alternatives),
    }
    what = element_label(wrong.body, name)
    others = [f"{_words(name)} to {value:.6g}" for name, value in wrong.alternatives.items()]
    asides = [f"Changing {listing(others, 'or')} would do nearly as well."] if others else []
    if cell is None:
        edit, sentence = None, _derived_sentence(wrong, row, what)
    else:
        shown = _as_typed(cell, right, bool(wrong.authority))
        asides = [*_reasons(wrong, cell, right, was_typed), *asides]
        edit = Edit(cell.place, cell.text, shown, what, " ".join(asides))
        sentence = _sentence(wrong, edit, cell)
        if cell.place:
            details |= {"file": cell.place.path.name, "line": cell.place.line}
            details |= {"column": cell.place.column, "typed": cell.text}
    sentence = " ".join([sentence, *asides])
    cause = "third-law" if wrong.breaks_third_law else "element"
    return Finding(cause, wrong.body, *rms_km, sentence, details, is_joint=is_joint, edit=edit)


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
    right = 360 * DAYS_PER_CENTURY / wrong.suggested if name == "period" else mended[source]
    # The conversion adds no digits to those that the fit found.
    digits = len(f"{wrong.suggested:.12g}".replace(".", "").lstrip("-0"))
    worth = cells[source].worth
    return source, float(f"{right / worth:.{digits + 1}g}") * worth


def _sentence(wrong: WrongNumber, edit: Edit, cell: Typed) -> str:
    place = f"{cell.place.path.name}:{cell.place.line}:{cell.place.column}: " if cell.place else ""
    unit = "" if re.search(r"[^\d.]$", cell.text) else _unit_words(cell.unit)
    should = f"by {wrong.authority} it should be" if wrong.authority else "it should be about"
    return f"{place}{edit.what} is {cell.text}{unit}; {should} {edit.right}{unit}."


def _reasons(wrong: WrongNumber, cell: Typed, right: float, was_typed: bool) -> Iterator[str]:
    """How it came to be wrong, as far as that can be told."""
    typed, meant, last_digit = cell.value / cell.worth, right / cell.worth, 10.0**-cell.decimals
    if wrong.breaks_third_law:
        yield "It contradicts the semi-major axis, by Kepler's third law."
    slip = likely_slip(cell.text, meant, last_digit / 2) if was_typed else None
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


def _as_typed(cell: Typed, right: float, is_exact: bool) -> str:
    """The right value in the cell's own unit and style, so that only digits change."""
    number, found = right / cell.worth, _PLAIN.fullmatch(cell.text)
    if not found:
        return f"{number:.10g}"
    power = found["power"] or ""
    size = abs(number) / 10.0 ** int(power[1:] or 0)
    typed = len(re.sub(r"\D", "", re.sub(r"^[^.,]*", "", found["digits"])))
    # Zeros after a fitted number would claim digits that are not known.
    fewest = typed if is_exact else min(typed, FEWEST_DECIMALS)
    enough = (
        d
        for d in range(fewest, typed + (3 if is_exact else 7))
        if abs(round(size, d) - size) <= 1e-11 * size
    )
    decimals = next(enough, typed if is_exact else typed + 2)
    digits = f"{size:.{decimals}f}".replace(".", "," if "," in found["digits"] else ".")
    if found["digits"][0] in ".,":
        digits = digits.removeprefix("0")
    if len(re.sub("[_']", "", found["digits"])) == len(digits):  # keep the separators
        plain = iter(digits)
        digits = "".join(c if c in "_'" else next(plain) for c in found["digits"])
    was_negative = found["sign"].strip() in ("-", "−")
    sign = found["sign"] if was_negative == (number < 0) else "-" if number < 0 else ""
    return f"{sign}{digits}{power}{found['rest']}"


def _words(column: str) -> str:
    return field_label(field_of(column) or "epoch")


def _unit_words(unit: str) -> str:
    base, _, per = unit.partition("per ")
    times = " ×" if base[:1].isdigit() else ""
    words = _UNITS.get(base.strip(), f"{times} {base.strip()}".rstrip())
    return f"{words} a {per}" if per else words
