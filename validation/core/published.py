"""The published sets of elements that most tables copy, and how a copy is recognised."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from kepler import AU_KM, Table
from kepler.builtins import canonical, printed_rows, read_csv_table
from kepler.columns import RATE, TABLE_2B, every_column
from kepler.constants import DAYS_PER_CENTURY

TITLES = {
    "jpl-1800-2050": "JPL's Table 1",
    "jpl-3000bc-3000ad": "JPL's Table 2",
    "jpl-1992": "JPL's table of 1992",
    "schlyter": "Schlyter's table",
}
#: The canonical column of each field. Values by field are in km, degrees, days and centuries.
COLUMNS = {"a": "a_km", "e": "e"} | {
    name: f"{name}_deg"
    for name in ("i", "node", "arg_perihelion", "long_perihelion", "mean_anomaly", "mean_longitude")
}
ANGLES = tuple(COLUMNS)[2:]
COLUMNS |= {f"{name}_rate": column + RATE for name, column in COLUMNS.items()}
# A table is a copy if this share of its numbers are the published ones.
COPIED_SHARE = 0.7
# The sets agree with each other in their first digits, so a copy must show more: this many
# numbers that agree to this many digits.
FEWEST_TELLING, TELLING_DIGITS = 3, 5


class Number(NamedTuple):
    """A value by field, and how far rounding may have moved it."""

    value: float
    rounding: float


@dataclass(frozen=True)
class Published:
    """One published set."""

    name: str
    title: str
    table: Table
    #: By body, then by field. Earth has the barycentre's.
    values: dict[str, dict[str, float]]
    #: Likewise for the numbers that it prints: what a step in the last digit is worth.
    last_digits: dict[str, dict[str, float]]

    def number(self, body: str, field: str) -> Number:
        """A value with its rounding, which is 0 for one that is worked out from others."""
        return Number(self.values[body][field], 0.9999 * self.last_digits[body].get(field, 0.0))

    @property
    def is_of_date(self) -> bool:
        """Whether it is in each date's own ecliptic and equinox."""
        return self.name == "schlyter"

    @property
    def epoch_jd(self) -> float:
        """The epoch of all its rows."""
        return self.table.elements["mars"].epoch_jd


class Copy(NamedTuple):
    """The set that a table copies, and the (body, field) at which it differs."""

    original: Published
    differences: list[tuple[str, str]]

    def differing(self, body: str) -> list[str]:
        """The fields in which one row differs."""
        return [field for other, field in self.differences if other == body]


@cache
def published_sets() -> dict[str, Published]:
    """By name."""
    sets = {}
    for name, title in TITLES.items():
        table = read_csv_table(name)
        values = {body: by_field(every_column(el)) for body, el in table.elements.items()}
        digits = {body: _last_digits(row) for body, row in printed_rows(name).items()}
        values["earth"], digits["earth"] = values["emb"], digits["emb"]
        sets[name] = Published(name, title, table, values, digits)
    return sets


def _last_digits(printed: Mapping[str, str]) -> dict[str, float]:
    """By field. A zero is exact: it stands for a term that the set does not have."""
    fields = {column: field for field, column in COLUMNS.items()} | {n: n for n in TABLE_2B}
    digits = {}
    for header, text in printed.items():
        step = 10.0 ** int(Decimal(text).as_tuple().exponent) if float(text) else 0.0
        column, step = canonical(header, step)
        if column.startswith("a_au"):
            column, step = column.replace("a_au", "a_km"), step * AU_KM
        if column in fields:
            digits[fields[column]] = step
    return digits


def by_field(columns: Mapping[str, float]) -> dict[str, float]:
    """An orbit under every field that a file may use, from `every_column`."""
    values = {field: columns[column] for field, column in COLUMNS.items()}
    values["q"] = values["a"] * (1 - values["e"])
    values["mean_motion"] = values["mean_longitude_rate"]
    values["period"] = 360 * DAYS_PER_CENTURY / values["mean_motion"]
    return values | {name: columns[name] for name in TABLE_2B}


def gap(field: str, value: float, other: float) -> float:
    """The first minus the second; for an angle, the shorter way round."""
    return math.remainder(value - other, 360) if field in ANGLES else value - other


def find_copy(numbers: Mapping[str, Mapping[str, Number]]) -> Copy | None:
    """The set that these numbers, by body and field, copy in any unit, rounded or not."""
    copies = []
    for original in published_sets().values():
        compared, telling, differences = 0, 0, []
        for body, row in numbers.items():
            right = original.values.get(body, {})
            for field in (field for field in row if field in right and _is_printed(field)):
                compared += 1
                typed, published = row[field], original.number(body, field)
                if not agrees(field, typed, published):
                    differences.append((body, field))
                elif is_telling(typed) and is_telling(published):
                    telling += 1
        if telling >= FEWEST_TELLING and len(differences) <= (1 - COPIED_SHARE) * compared:
            copies.append((len(differences) / compared, Copy(original, differences)))
    return min(copies, key=lambda copy: copy[0])[1] if copies else None


def agrees(field: str, number: Number, right: Number) -> bool:
    """Whether the two are the same, at the coarser of their precisions."""
    floor = 1e-12 * max(abs(right.value), AU_KM if field == "a" else 0.0)
    return abs(gap(field, number.value, right.value)) <= max(number.rounding, right.rounding, floor)


def is_telling(number: Number) -> bool:
    """Whether it has enough digits to show which set it is from."""
    return number.rounding < abs(number.value) * 10.0 ** (1 - TELLING_DIGITS)


def _is_printed(field: str) -> bool:
    """No set prints a period, so a table's own comes from elsewhere. Table 2b is judged apart."""
    return field not in ("period", "mean_motion", *TABLE_2B)
