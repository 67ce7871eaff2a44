"""`length-unit`: lengths are in another unit than they were taken for.

Example: a function that returns au, or one that takes the au as 150 million km.
Effect: every distance is off by one factor.
Test: the output is multiplied by that factor. If it is ten or more, the sizes alone show it.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from kepler import AU_KM
from kepler.columns import Row, elements_from_row

from ...core.convention import Convention
from ...core.frames import rms_length
from ..track import Track
from .base.cause import Account, Cause, Kind, Site
from .base.spoken import Spoken

FAMILIAR_UNITS = {
    AU_KM: "astronomical units",
    1e-3: "metres",
    1e-5: "centimetres",
    1e3: "thousands of km",
    1e6: "millions of km",
    1.609344: "miles",
    1 / AU_KM: "km that were taken for au",
    1e-3 / AU_KM: "metres that were taken for au",
}
# No other cause changes an orbit's size by this factor.
PLAINLY_ANOTHER = 10.0
# A measured unit is a familiar one if it is within this share of it.
NEAR = 0.1


@dataclass(frozen=True)
class LengthUnit(Spoken):
    """In an engine's output."""

    name, slot = "length-unit", "km_per_unit"
    factor: float

    @property
    def fitted_numbers(self) -> int:  # type: ignore[override]
        return 0 if familiar_unit(self.factor) else 1

    @property
    def is_seen(self) -> bool:  # type: ignore[override]
        return not 1 / PLAINLY_ANOTHER < self.factor < PLAINLY_ANOTHER

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        """Only what the sizes show. Detection finds the finer ones."""
        if not tracks[0].gives.has_distance or tracks[0].body == "moon":
            return []
        sides = [account.from_ephemeris().both_km(track) for track in tracks]
        ratios = [rms_length(true) / rms_length(model) for model, true in sides if model.any()]
        unit = cls(_nearest_familiar(float(np.median(ratios or [1.0]))))
        return [unit] if unit.is_seen and unit.factor else []

    def convention(self, convention: Convention, body: str | None) -> Convention:
        if body == "moon":  # its unit has been settled by its own distance
            return convention
        return replace(convention, km_per_unit=convention.km_per_unit * self.factor)

    def details(self) -> dict[str, Any]:
        return {"factor": self.factor}

    def sentence(self) -> str:
        if abs(self.factor - 1) < 0.01:
            return (
                f"lengths are as if the au were {AU_KM / self.factor:,.0f} km. It is "
                f"{AU_KM:,.1f} km: multiply them by {self.factor:.10g}."
            )
        unit = familiar_unit(self.factor) or "another unit than they were taken for"
        return f"lengths are in {unit}. Multiply them by {self.factor:.10g}."


@dataclass(frozen=True)
class UnitOfAxes(Cause):
    """In a table's semi-major axes. There it sets the speed too, if the third law supplies that."""

    name, slot = "length-unit", "km_per_unit"
    site, kind = Site.ELEMENTS, Kind.CONVENTION
    factor: float

    @property
    def is_seen(self) -> bool:  # type: ignore[override]
        return LengthUnit(self.factor).is_seen

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        ratios = [
            track.size_km / elements_from_row(track.row).a_km for track in tracks if track.row
        ]
        factor = _nearest_familiar(float(np.median(ratios)))
        agreeing = sum(abs(ratio / factor - 1) < NEAR for ratio in ratios)
        # One or two rows may just as well have a wrong number.
        is_shared = 2 * agreeing > len(ratios) and (familiar_unit(factor) or agreeing > 2)
        return [cls(factor)] if is_shared and abs(factor - 1) > NEAR else []

    def undone(self, body: str, row: Row) -> Row:
        return {n: value * self.factor if n.startswith("a_") else value for n, value in row.items()}

    def details(self) -> dict[str, Any]:
        return {"factor": self.factor}

    def sentence(self) -> str:
        return LengthUnit(self.factor).sentence()


def familiar_unit(factor: float) -> str:
    """The name of a unit of this many km, if it has one."""
    return next((name for km, name in FAMILIAR_UNITS.items() if math.isclose(km, factor)), "")


def _nearest_familiar(factor: float) -> float:
    return next((km for km in FAMILIAR_UNITS if abs(factor / km - 1) < NEAR), factor)
