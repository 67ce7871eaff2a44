"""A column that means something else than it is taken for, in a table or inside an engine."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from kepler.columns import RATE, TABLE_2B, Row, elements_from_row, every_column, has_rates

from ...track import Track
from .account import Account
from .cause import StepCause, TableCause
from .method import Method

#: The two sets of angles with which engines work: ω and M, or ϖ and L.
ANOMALIES = ("i_deg", "node_deg", "arg_perihelion_deg", "mean_anomaly_deg")
LONGITUDES = ("i_deg", "node_deg", "long_perihelion_deg", "mean_longitude_deg")


@dataclass(frozen=True)
class Mixup(TableCause, StepCause):
    """A table can have it in its numbers, and an engine can make it as it reads them."""

    #: 1 if the remedy is to add or multiply, and -1 if it is to subtract or divide.
    direction: int
    rates_too: bool = True
    #: The angles that an engine has at the moment when it makes the mix-up.
    angles: tuple[str, ...] = ANOMALIES

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        with_rates = any(track.row and has_rates(track.row) for track in tracks)
        choices = (True, False) if with_rates else (True,)
        return [cls(direction, rates_too) for direction in (1, -1) for rates_too in choices]

    def changed(self, row: Row, direction: int) -> Row:
        """The row with the mix-up undone or, in the other direction, made."""
        raise NotImplementedError

    def corrected(self, body: str, row: Row) -> Row:
        return self.changed(row, self.direction)

    def steps(self, method: Method) -> Method:
        return method.misreading(self._as_used)

    def _as_used(self, row: Row) -> Row:
        columns = every_column(elements_from_row(row))
        elements = ("a_km", "e", *self.angles)
        names = (*elements, *(name + RATE for name in elements), *TABLE_2B, "epoch_jd")
        return self.changed({name: columns[name] for name in names}, -self.direction)

    @property
    def endings(self) -> tuple[str, ...]:
        """Those of the columns that it affects: an element's own, and its rate's."""
        return ("", RATE) if self.rates_too else ("",)
