"""`clock-rate`: the periods count to the moving equinox, on orbits that are fixed among the stars.

Example: Mars with a period of 686.93 days, where the sidereal one is 686.98.
Effect: every planet runs ahead by 50″ a year.
Test: that much is taken off each speed.
"""

from collections.abc import Iterable, Sequence
from typing import Self

from kepler.columns import Row
from kepler.constants import DAYS_PER_CENTURY

from ....published.phases import PRECESSION_DEG_PER_CENTURY
from ...published_error import SPEEDS
from ...track import Track
from ..base.account import Account
from ..base.mixup import Mixup


class TropicalPeriods(Mixup):
    name, slot = "clock-rate", "rate"
    fewest_bodies = 2

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        return [cls(-1)]

    def changed(self, row: Row, direction: int) -> Row:
        gain, turn = direction * PRECESSION_DEG_PER_CENTURY, 360 * DAYS_PER_CENTURY
        for name in row.keys() & SPEEDS:
            return {**row, name: row[name] + gain}
        if "period_days" not in row:
            return row
        return {**row, "period_days": turn / (turn / row["period_days"] + gain)}

    def sentence(self) -> str:
        return "periods are tropical ones, which gain 50″ a year on the stars. Use sidereal ones."
