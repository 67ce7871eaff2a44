"""`element`: one number of one body is wrong, or has too few digits.

Example: Mars's eccentricity as 0.0394, where it is 0.0934.
Effect: that body alone is off.
Test: the right number is put in its row. It comes from the table's original, or from a fit.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from kepler import AU_KM
from kepler.columns import Row
from kepler.constants import DAYS_PER_YEAR

from ....core.wording import listing
from ....published.fields import gap
from ....published.likeness import is_telling
from ....reading.cells import Place
from ....reading.meaning.columns import field_label
from ....reading.meaning.typed import Typed
from ...columns import column_worth, element_label, field_of, unit_of
from ..base.cause import Cause, Kind, TableCause
from ..base.digits import fitted_digits, published_digits
from ..base.slips import Slip, likely_slip

_UNIT_SIGNS = {"deg": "°", "day": " d", "arcsec": "″", "percent": "%"}
#: By field, the other units in which an engine may have its number rounded.
_OTHER_UNITS = {"a": (AU_KM, 1e6), "period": (DAYS_PER_YEAR, 365.0, 365.256)}
# A recovered number is good to this share.
RECOVERED = 2e-6
# A number that is cut short, and not rounded, has lost this share at most.
CUT_SHORT = 0.05


@dataclass(frozen=True, kw_only=True)
class WrongNumber(TableCause):
    """A number to be corrected: in its row, and as it stands in the user's file."""

    name = "element"
    #: In the row: its canonical column, such as "a_au", and in that unit what it is and should be.
    column: str
    value: float
    suggested: float
    #: In the file: the field in which it was typed, such as "q", and that field's right value in
    #: km, degrees, days and centuries. `number` is this in the cell's unit, and `right` as text.
    field: str
    right_value: float
    #: None if it was worked out from other numbers.
    cell: Typed | None
    #: False if it was recovered from an engine's output.
    was_typed: bool = True
    #: What gives the right value, as in "JPL's Table 1"; "" for a fit.
    authority: str = ""
    #: What a step in that value's last printed digit is worth.
    last_digit: float = 0.0
    #: Whether it is plainly not what its source has, whatever harm it does.
    is_miscopied: bool = False
    #: Whether the row gives no orbit as long as it has this number.
    is_impossible: bool = False
    #: Other columns of the row that would correct it as well, with their values.
    alternatives: tuple[tuple[str, float], ...] = ()
    #: The causes that must be corrected too, for the suggested value to be the right one.
    needs: tuple[str, ...] = ()
    #: Other cells of the row that said the same as this one, and must change with it.
    twins: tuple["WrongNumber", ...] = ()
    #: The whole sentence, for a number that is better told in other terms.
    retold: str = ""

    @property
    def body(self) -> str:
        """Whose number it is."""
        return self.only or ""

    @property
    def slot(self) -> str:  # type: ignore[override]
        return f"value of {self.field}"

    @property
    def kind(self) -> Kind:  # type: ignore[override]
        return Kind.ROUNDING if self._is_rounded else Kind.MISTAKE

    @property
    def is_seen(self) -> bool:  # type: ignore[override]
        return self.is_miscopied

    @property
    def is_doubted(self) -> bool:
        """Whether we may have misread the number ourselves."""
        return bool(self.cell and self.cell.doubt)

    @property
    def fitted_numbers(self) -> int:  # type: ignore[override]
        return 0 if self.authority else 1

    def corrected(self, body: str, row: Row) -> Row:
        return {**row, self.column: self.suggested} if self.column in row else row

    # The number in the file. These need a cell.

    @property
    def is_editable(self) -> bool:
        """Whether changing one cell, by itself, is known to be right."""
        return bool(self.cell and not self.cell.doubt and not self.needs)

    @property
    def typed_cell(self) -> Typed:
        """The cell, where it is known to have one."""
        assert self.cell
        return self.cell

    @property
    def what(self) -> str:
        """As in "Mars's eccentricity"."""
        return element_label(self.body, self.field)

    @property
    def place(self) -> Place | None:
        """Where the number stands."""
        return self.cell.place if self.cell else None

    @property
    def typed(self) -> str:
        """Its text."""
        return self.typed_cell.text

    @property
    def unit(self) -> str:
        """The cell's unit as it follows a number, such as "°" or " au"; "" if none is needed."""
        return _unit_after(self.typed_cell)

    @property
    def number(self) -> Decimal:
        """The right number in the cell's own unit, with the digits to be written."""
        if self.authority:
            return published_digits(self.typed_cell, self.right_value, self.last_digit)
        return fitted_digits(self.typed_cell, self.right_value, self.suggested)

    @property
    def right(self) -> str:
        """The same, spelled as the cell's text is."""
        numeral = self.typed_cell.numeral
        return str(numeral.respelled(self.number)) if numeral else f"{self.number:f}"

    @property
    def is_fitted(self) -> bool:
        """Whether the right value comes from a fit, and not from a published table."""
        return not self.authority

    @property
    def is_plain_slip(self) -> bool:
        """Whether it is a published number but for one slip, with too many digits for chance."""
        is_long = self.cell is not None and is_telling(self.cell.number)
        return is_long and bool(self.last_digit and self._slip)

    @property
    def is_certain(self) -> bool:
        """Whether it "should be" the right value, or that only "fits better"."""
        return bool(self.authority or self._slip) and not self.is_doubted

    # The words.

    @property
    def aside(self) -> str:
        """Sentences on how it came to be wrong, and on what else would correct it."""
        return " ".join(self._asides())

    def sentence(self) -> str:
        """A whole sentence, which begins with the number's place."""
        return " ".join([self.retold or self._opening(), *self._asides()])

    def details(self) -> dict[str, Any]:
        details: dict[str, Any] = {
            "element": self.column,
            "value": self.value,
            "suggested": self.suggested,
            "alternatives": [column for column, _ in self.alternatives],
            "needs": list(self.needs),
        }
        if place := self.place:
            details |= {"file": place.path.name, "line": place.line}
            details |= {"column": place.column, "typed": self.typed}
        return details

    def _opening(self) -> str:
        cell, place = self.cell, self.place
        if cell is None:
            return f"{self.what} comes to {self.value:.10g}; {self.suggested:.10g} fits better."
        where = f"{place.path.name}:{place.line}:{place.column}: " if place else ""
        as_it_is = f"{where}{self.what} is {cell.text}{self.unit}"
        if cell.doubt:
            return f"{as_it_is}, which seems wrong. But {cell.doubt}, so it may be right."
        if self.needs:
            return (
                f"{as_it_is}, which is off even when {listing(self.needs)} is allowed for. The "
                "two must be corrected together, as in the table that --out writes."
            )
        right = f"{self.right}{self.unit}"
        if self.authority:
            return f"{as_it_is}; by {self.authority} it should be {right}."
        return f"{as_it_is}; " + (
            f"it should be {right}." if self._slip else f"{right} fits better."
        )

    def _asides(self) -> Iterator[str]:
        if self.is_editable and self._slip:
            yield f"That looks like {self._slip.story}."
        if self.is_impossible:
            yield "With it, the row gives no orbit on these dates."
        for twin in self.twins:
            yield f"Beside it, {field_label(twin.field)} must then become {twin.right}."
        if self.alternatives:
            others = (
                f"{field_label(field_of(column))} to {value:.6g}{_unit_in_words(unit_of(column))}"
                for column, value in self.alternatives
            )
            yield f"Changing {listing(others, 'or')} would do nearly as well."

    @property
    def _slip(self) -> Slip | None:
        """The slip of the finger that turned the right value into the typed one, if one did."""
        if self.cell is None or not self.was_typed:
            return None
        meant, step = self.right_value / self.cell.worth, 10.0**-self.cell.decimals
        slip = likely_slip(self.cell.digits, meant, step / 2)
        return slip if slip and abs(slip.meant - meant) < step else None

    @property
    def _is_rounded(self) -> bool:
        """Whether the number is the right one, rounded or cut short."""
        cell, right = self.cell, self.right_value
        if cell is None or not cell.value or self.is_miscopied:
            return False
        if self.needs and self.field == field_of(self.column):  # as the other causes leave it
            miss = abs(gap(self.field, self.value, self.suggested)) * column_worth(self.column)
            return _is_lost_digits(miss, cell.number.rounding, right)
        if _is_lost_digits(abs(gap(self.field, cell.value, right)), cell.number.rounding, right):
            return True
        if self.was_typed:
            return False
        spellings = [(cell.value / unit, right / unit) for unit in _OTHER_UNITS.get(self.field, ())]
        if self.field == "period":  # as a daily motion
            spellings.append((360 / cell.value, 360 / right))
        return any(_is_rounding_of(*spelling) for spelling in spellings)


def numbers_among(causes: Iterable[Cause]) -> list[WrongNumber]:
    """Those of the causes that are wrong numbers."""
    return [cause for cause in causes if isinstance(cause, WrongNumber)]


def _is_rounding_of(value: float, right: float) -> bool:
    """As 0.24 is of 0.2408, where the value is known only to a few parts in a million."""
    short = (d for d in range(12) if math.isclose(round(value, d), value, rel_tol=RECOVERED))
    return _is_lost_digits(abs(value - right), 10.0 ** -next(short, 12), right)


def _is_lost_digits(miss: float, last_digit: float, right: float) -> bool:
    """Rounded to the nearest; or cut short, if little is lost. 1 for 1.88 is neither."""
    return miss <= last_digit / 2 or miss <= min(last_digit, CUT_SHORT * abs(right))


def _unit_after(cell: Typed) -> str:
    """Nothing where the text has its own, or where the unit is not known."""
    if cell.doubt or re.search(r"[^\d.]$", cell.text):
        return ""
    return _unit_in_words(cell.unit)


def _unit_in_words(unit: str) -> str:
    """As it follows a number: "deg per century" gives "° a century"."""
    base, _, per = unit.partition("per ")
    times = " ×" if base[:1].isdigit() else ""
    words = _UNIT_SIGNS.get(base.strip(), f"{times} {base.strip()}".rstrip())
    return f"{words} a {per}" if per else words
