"""A column means something else than it is taken for, in a table or inside an engine."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from kepler.columns import RATE, TABLE_2B, Row, elements_from_row, every_column, has_rates
from kepler.constants import DAYS_PER_CENTURY

from ...core.wording import listing
from ...published.phases import PRECESSION_DEG_PER_CENTURY
from .cause import Account, Cause
from .conventions import FAMILIAR_UNITS, LengthUnit

if TYPE_CHECKING:
    from ..evidence import Evidence

_AS_COMPUTED = ("a_km", "e", "i_deg", "node_deg", "arg_perihelion_deg", "mean_anomaly_deg")


@dataclass(frozen=True)
class Mixup(Cause):
    """`direction` is that of the change which undoes it. An engine makes the opposite one."""

    direction: int
    rates_too: bool = True

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        with_rates = any(body.row and has_rates(body.row) for body in bodies)
        choices = (True, False) if with_rates else (True,)
        return [cls(direction, rates_too) for direction in (1, -1) for rates_too in choices]

    def changed(self, row: Row, direction: int) -> Row:
        """The row with the mix-up undone or, the other way, made."""
        raise NotImplementedError

    def undone(self, body: str, row: Row) -> Row:
        return self.changed(row, self.direction)

    def corrected(self, body: str, row: Row) -> Row:
        return self.undone(body, row)

    def as_used(self, body: str, row: Row) -> Row:
        return self.changed(as_computed(row), -self.direction)

    def _ends(self) -> tuple[str, ...]:
        return ("", RATE) if self.rates_too else ("",)


@dataclass(frozen=True)
class AngleUnit(Mixup):
    name, slot = "angle-unit", "meaning 1"
    #: None for all angles.
    columns: tuple[str, ...] | None = None

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        row = bodies[0].row
        angles = tuple(name for name in row or _AS_COMPUTED if name.endswith("_deg"))
        yield from super().forms(bodies, account)
        for columns in (*((name,) for name in angles), *([] if row else [angles[:3]])):
            yield from (cls(direction, True, columns) for direction in (1, -1))

    def changed(self, row: Row, direction: int) -> Row:
        angles = self.columns or [name for name in row if name.endswith("_deg")]
        names = {name + end for name in angles for end in self._ends()}
        return {n: v * math.degrees(1) ** direction if n in names else v for n, v in row.items()}

    def sentence(self) -> str:
        angles = f"angles in {listing(self.columns)}" if self.columns else "angles"
        if self.direction > 0:
            return f"{angles} are in radians, but are used as degrees. Multiply by 180/π."
        return f"{angles} are degrees that are taken for radians. Multiply by π/180."


@dataclass(frozen=True)
class PerihelionLongitudeAsArgument(Mixup):
    name, slot = "perihelion-longitude-as-argument", "meaning 2"
    #: Whether an engine works M out from the mistaken angle too, so that L stays right.
    keeps_longitude: bool = False

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        yield from super().forms(bodies, account)
        if not bodies[0].row:
            yield from (cls(direction, keeps_longitude=True) for direction in (1, -1))

    def as_used(self, body: str, row: Row) -> Row:
        used = dict(super().as_used(body, row))
        for end in self._ends() if self.keeps_longitude else ():
            used["mean_anomaly_deg" + end] += self.direction * used["node_deg" + end]
        return used

    def changed(self, row: Row, direction: int) -> Row:
        mended = dict(row)
        for end in self._ends():
            for name in {"arg_perihelion_deg" + end, "long_perihelion_deg" + end} & row.keys():
                mended[name] += direction * row.get("node_deg" + end, 0.0)
        return mended

    def sentence(self) -> str:
        if self.direction < 0:
            return "longitude of perihelion ϖ is used as the argument ω. Subtract the node."
        return "argument of perihelion ω is used as the longitude ϖ. Add the node."


class MeanLongitudeAsAnomaly(Mixup):
    name, slot = "mean-longitude-as-anomaly", "meaning 3"

    def changed(self, row: Row, direction: int) -> Row:
        mended = dict(row)
        for end in self._ends():
            summed = row.get("node_deg" + end, 0.0) + row.get("arg_perihelion_deg" + end, 0.0)
            for name in {"mean_anomaly_deg" + end, "mean_longitude_deg" + end} & row.keys():
                mended[name] += direction * row.get("long_perihelion_deg" + end, summed)
        return mended

    def sentence(self) -> str:
        if self.direction < 0:
            return "mean longitude L is used as the mean anomaly M. Subtract ϖ, the perihelion's."
        return "mean anomaly M is used as the mean longitude L. Add ϖ, the perihelion's longitude."


class TropicalPeriods(Mixup):
    name, slot = "clock-rate", "rate"

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return [cls(-1)]

    def changed(self, row: Row, direction: int) -> Row:
        gain, turn = direction * PRECESSION_DEG_PER_CENTURY, 360 * DAYS_PER_CENTURY
        for name in {"mean_longitude_deg" + RATE, "mean_anomaly_deg" + RATE} & row.keys():
            return {**row, name: row[name] + gain}
        if "period_days" not in row:
            return row
        return {**row, "period_days": turn / (turn / row["period_days"] + gain)}

    def sentence(self) -> str:
        return "periods are tropical ones, which gain 50″ a year on the stars. Use sidereal ones."


@dataclass(frozen=True)
class AxisUnit(Cause):
    """In a table the unit of length sets the speed too, if that comes from the third law."""

    name, slot = "length-unit", "length"
    factor: float

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        ratios = [b.size_km / elements_from_row(b.row).a_km for b in bodies if b.row]
        ratio = float(np.median(ratios))
        familiar = [km for km in FAMILIAR_UNITS if abs(ratio / km - 1) < 0.1]
        return [
            cls(km)
            for km in familiar or ([ratio] if len(ratios) > 2 and abs(ratio - 1) > 0.1 else [])
        ]

    def undone(self, body: str, row: Row) -> Row:
        return {n: v * self.factor if n.startswith("a_") else v for n, v in row.items()}

    def corrected(self, body: str, row: Row) -> Row:
        return self.undone(body, row)

    def details(self) -> dict[str, Any]:
        return {"factor": self.factor}

    def sentence(self) -> str:
        return LengthUnit(self.factor).sentence()


def as_computed(row: Row) -> dict[str, float]:
    """The row in the angles that the steps use: the node, ω and M."""
    columns = every_column(elements_from_row(row))
    names = (*_AS_COMPUTED, *(name + RATE for name in _AS_COMPUTED), *TABLE_2B, "epoch_jd")
    return {name: columns[name] for name in names}
