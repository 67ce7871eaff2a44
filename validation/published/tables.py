"""The published tables of elements that most tables copy."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from kepler import AU_KM, Table
from kepler.builtins import canonical, printed_rows, read_csv_table
from kepler.columns import TABLE_2B, every_column

from ..core.convention import Frame
from .fields import COLUMNS, by_field
from .likeness import Number

TITLES = {
    "jpl-1800-2050": "JPL's Table 1",
    "jpl-3000bc-3000ad": "JPL's Table 2",
    "jpl-1992": "JPL's table of 1992",
    "schlyter": "Schlyter's table",
}
# A number may be rounded or cut short, but a whole step in its last digit is a difference.
_ALMOST_ONE_STEP = 0.9999


@dataclass(frozen=True)
class Published:
    """One published table."""

    name: str
    title: str
    table: Table
    #: By body, then by field. Earth has the barycentre's.
    values: dict[str, dict[str, float]]
    #: By body, then by each field that it prints: what a step in the last digit is worth.
    last_digits: dict[str, dict[str, float]]

    def number(self, body: str, field: str) -> Number:
        """A value with its rounding, which is 0 for one that is worked out from others."""
        step = self.last_digits[body].get(field, 0.0)
        return Number(self.values[body][field], _ALMOST_ONE_STEP * step)

    @property
    def is_of_date(self) -> bool:
        """Whether it is in each date's own ecliptic and equinox."""
        return Frame(self.table.frame).equinox == "of-date"

    @property
    def epoch_jd(self) -> float:
        """The epoch of all its rows."""
        return self.table.elements["mars"].epoch_jd


@cache
def published_tables() -> dict[str, Published]:
    """Load the published tables, by name."""
    tables = {}
    for name, title in TITLES.items():
        table = read_csv_table(name)
        values = {body: by_field(every_column(el)) for body, el in table.elements.items()}
        digits = {body: _last_digits(row) for body, row in printed_rows(name).items()}
        values["earth"], digits["earth"] = values["emb"], digits["emb"]
        tables[name] = Published(name, title, table, values, digits)
    return tables


def _last_digits(printed: Mapping[str, str]) -> dict[str, float]:
    """What a step in the last digit of each number of a printed row is worth, by field.

    A zero is exact: it stands for a term that the original does not have.
    """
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
