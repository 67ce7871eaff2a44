"""`swapped-columns`: two elements stand in each other's place.

Example: the node under the heading "perihelion", and the perihelion under "node".
Effect: every orbit is turned the wrong way.
Test: they are swapped back. In a table, only columns that have each other's usual values are tried.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Self

from kepler.columns import RATE, TABLE_2B, Row, every_column

from ....core.wording import listing
from ...columns import bare_label, field_of
from ...track import Track
from ..base.account import Account
from ..base.mixup import ANOMALIES, LONGITUDES, Mixup

# Swapping must bring the two numbers this many times nearer to the usual ones.
NEARER = 5.0
# In an engine's output, this swap cannot be told from `rotation-order`, which speaks for both.
_ROTATION_ORDER = ("node_deg", "arg_perihelion_deg")


@dataclass(frozen=True)
class SwappedColumns(Mixup):
    name, slot = "swapped-columns", "columns"
    columns: tuple[str, ...] = ()

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        if (row := tracks[0].row) is None:
            for angles in (ANOMALIES, LONGITUDES):  # the phase's rate is the speed, so it stays
                pairs = (pair for pair in combinations(angles[:3], 2) if pair != _ROTATION_ORDER)
                yield from (cls(1, True, angles, pair) for pair in pairs)
                yield cls(1, False, angles, angles[2:])
            return
        usual = [(t.row, every_column(t.good_orbits[0])) for t in tracks if t.row and t.good_orbits]
        for pair in combinations((name for name in row if name not in ("epoch_jd", *TABLE_2B)), 2):
            if 2 * sum(_have_each_others_values(pair, *rows) for rows in usual) > len(usual):
                has_rates = all(name + RATE in row for name in pair)
                yield from (cls(1, rates_too, columns=pair) for rates_too in {False, has_rates})

    def changed(self, row: Row, direction: int) -> Row:
        swapped = dict(row)
        for ending in self.endings:
            first, second = (name + ending for name in self.columns)
            if first in row and second in row:
                swapped[first], swapped[second] = row[second], row[first]
        return swapped

    def details(self) -> dict[str, Any]:
        return {"columns": list(self.columns)}

    def sentence(self) -> str:
        names = listing(bare_label(field_of(name)) for name in self.columns)
        return f"{names} stand in each other's place. Swap them."


def _have_each_others_values(pair: tuple[str, str], row: Row, usual: Row) -> bool:
    def miss(held: str, meant: str) -> float:
        gap = row[held] - usual[meant]
        return abs(math.remainder(gap, 360) if meant.endswith("_deg") else gap)

    first, second = pair
    if first not in row or second not in row:
        return False
    swapped = max(miss(first, second), miss(second, first))
    return NEARER * swapped < min(miss(first, first), miss(second, second))
