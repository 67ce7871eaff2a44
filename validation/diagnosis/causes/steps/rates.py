"""`unused-rates`, `rate-sign`: the table has rates that the code leaves out, or subtracts.

Example: `e = row.e`, where it must be `row.e + row.eRate * T`.
Effect: the orbits keep their shape and direction, or drift the wrong way, further with each year.
Test: the engine's table is run with those rates as 0, or with the other sign.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from kepler.columns import RATE, Row

from ....core.wording import listing
from ...columns import bare_label, field_of
from ...published_error import SPEEDS
from ...track import Track
from ..base.account import Account
from ..base.cause import StepCause
from ..base.method import Method


@dataclass(frozen=True)
class MisusedRates(StepCause):
    slot = "rates"
    #: What the code multiplies them by.
    factor: ClassVar[float]
    columns: tuple[str, ...]

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        """All the rates but the speed, less each that does better as it stands."""

        def cost(columns: Sequence[str]) -> float:
            return sum(math.log(account.plus(cls(tuple(columns))).rms_km(t)) for t in tracks)

        given = (name for row in (account.rows or {}).values() for name in row if row[name])
        columns = [n for n in dict.fromkeys(given) if n.endswith(RATE) and n not in SPEEDS]
        for name in tuple(columns):
            columns = min([other for other in columns if other != name], columns, key=cost)
        return [cls(tuple(columns))] if columns else []

    def steps(self, method: Method) -> Method:
        def as_used(row: Row) -> Row:
            return {
                n: value * self.factor if n in self.columns else value for n, value in row.items()
            }

        return method.misreading(as_used)

    def details(self) -> dict[str, Any]:
        return {"columns": list(self.columns)}

    @property
    def rates(self) -> str:
        """As in "rates of the eccentricity and inclination"."""
        names = listing(bare_label(field_of(name.removesuffix(RATE))) for name in self.columns)
        return f"{'rates' if self.columns[1:] else 'rate'} of the {names}"


class UnusedRates(MisusedRates):
    name, factor = "unused-rates", 0.0

    def sentence(self) -> str:
        return f"code does not use its table's {self.rates}. Add rate × time to each element."


class RateSign(MisusedRates):
    name, factor = "rate-sign", -1.0

    def sentence(self) -> str:
        return f"elements drift the wrong way, by the {self.rates}. Add rate × time to each."
