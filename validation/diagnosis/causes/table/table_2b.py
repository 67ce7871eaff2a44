"""`table-2b`: JPL's Table 2b is missing, is used with the wrong table, or is taken for radians.

Example: Table 2a alone, without the terms b, c, s and f of the giants' mean anomalies.
Effect: the giants are off by up to a degree.
Test: none is needed, since beside the original it is plain to see.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Self

from kepler.columns import TABLE_2B, Row, has_rates

from ....published.likeness import agrees
from ....published.tables import Published, published_tables
from ....reading.meaning.typed import Typed, TypedCells
from ..base.cause import TableCause

# One planet may have such a longitude by chance.
FEWEST_GIANTS = 2


class Fault(Enum):
    """Each with its sentence."""

    MISSING = "numbers are JPL's Table 2a, without Table 2b. Add its terms to the mean anomaly."
    NEEDLESS = "mean anomaly has Table 2b's terms, which belong to Table 2a only. Leave them out."
    RADIANS = "Table 2b terms take f T for radians, but it is in degrees. Multiply it by π/180."


@dataclass(frozen=True)
class Table2b(TableCause):
    name, slot = "table-2b", "table 2b"
    is_seen = True
    fault: Fault
    bodies: tuple[str, ...]

    @classmethod
    def seen_in(cls, rows: Mapping[str, Row], originals: Mapping[str, Published]) -> Self | None:
        """In a table whose rows copy these originals."""
        faults = {body: _fault(body, row, originals.get(body)) for body, row in rows.items()}
        fault = next(filter(None, faults.values()), None)
        return cls(fault, tuple(body for body in rows if faults[body] is fault)) if fault else None

    @classmethod
    def suspected_in(cls, rows: Mapping[str, Row], cells: TypedCells) -> Self | None:
        """In a table with too few digits to be told for a copy: by its giants' longitudes."""
        bodies = tuple(
            body
            for body, row in rows.items()
            if not row.get("c") and _has_longitude_of_table_2a(body, cells.get(body, {}))
        )
        return cls(Fault.MISSING, bodies) if len(bodies) >= FEWEST_GIANTS else None

    def corrected(self, body: str, row: Row) -> Row:
        if body not in self.bodies:
            return row
        is_needless = self.fault is Fault.NEEDLESS
        return {**row, **(dict.fromkeys(TABLE_2B, 0.0) if is_needless else published_terms(body))}

    def sentence(self) -> str:
        return self.fault.value


def published_terms(body: str) -> dict[str, float]:
    """b, c, s and f; zeros for a body that has none."""
    values = published_tables()["jpl-3000bc-3000ad"].values.get(body, {})
    return {name: values.get(name, 0.0) for name in TABLE_2B}


def _has_longitude_of_table_2a(body: str, cells: Mapping[str, Typed]) -> bool:
    """Whether it is that table's, rounded, and cannot be Table 1's."""
    if "mean_longitude" not in cells or not published_terms(body)["c"]:
        return False
    typed = cells["mean_longitude"].number

    def is_from(name: str) -> bool:
        published = published_tables()[name].number(body, "mean_longitude")
        return agrees("mean_longitude", typed, published)

    return is_from("jpl-3000bc-3000ad") and not is_from("jpl-1800-2050")


def _fault(body: str, row: Row, original: Published | None) -> Fault | None:
    own, published = {name: row[name] for name in "bcs" if row.get(name)}, published_terms(body)
    if original is None or not original.values.get(body, {}).get("b"):
        are_published = any(math.isclose(own[name], published[name], rel_tol=0.01) for name in own)
        return Fault.NEEDLESS if are_published else None
    if not own:
        return Fault.MISSING if has_rates(row) else None
    in_radians = math.degrees(published["f"])
    is_mixed_up = in_radians and math.isclose(row.get("f", 0.0), in_radians, rel_tol=1e-4)
    return Fault.RADIANS if is_mixed_up else None
