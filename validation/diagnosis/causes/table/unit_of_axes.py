"""`length-unit`: a table's semi-major axes are in another unit than they were taken for.

Example: millions of km under the heading "a_km".
Effect: every orbit is too large or too small; too slow or too fast too, if it has no period.
Test: the axes are multiplied by the factor that most of them are off by.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from kepler.columns import Row, elements_from_row

from ...track import Track
from ..base.account import Account
from ..base.cause import Kind, TableCause
from ..output.length_unit import NEAR, LengthUnit, familiar_unit, nearest_familiar


@dataclass(frozen=True)
class UnitOfAxes(TableCause):
    name, slot = "length-unit", "km_per_unit"
    kind = Kind.CONVENTION
    factor: float

    @property
    def is_seen(self) -> bool:  # type: ignore[override]
        return LengthUnit(self.factor).is_seen

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        ratios = [
            track.size_km / elements_from_row(track.row).a_km for track in tracks if track.row
        ]
        factor = nearest_familiar(float(np.median(ratios)))
        agreeing = sum(abs(ratio / factor - 1) < NEAR for ratio in ratios)
        # One or two rows may just as well have a wrong number.
        is_shared = 2 * agreeing > len(ratios) and (familiar_unit(factor) or agreeing > 2)
        return [cls(factor)] if is_shared and abs(factor - 1) > NEAR else []

    def corrected(self, body: str, row: Row) -> Row:
        return {n: value * self.factor if n.startswith("a_") else value for n, value in row.items()}

    def details(self) -> dict[str, Any]:
        return {"factor": self.factor}

    def sentence(self) -> str:
        return LengthUnit(self.factor).sentence()
