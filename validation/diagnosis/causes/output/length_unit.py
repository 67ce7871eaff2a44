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

from ....core.frames import rms_length
from ...track import Track
from ..base.account import Account
from ..base.cause import Output
from ..base.spoken import Spoken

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
        unit = cls(nearest_familiar(float(np.median(ratios or [1.0]))))
        return [unit] if unit.is_seen and unit.factor else []

    def output(self, output: Output) -> Output:
        if output.body == "moon":  # its unit has been settled by its own distance
            return output
        km_per_unit = output.convention.km_per_unit * self.factor
        return output._replace(convention=replace(output.convention, km_per_unit=km_per_unit))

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


def familiar_unit(factor: float) -> str:
    """The name of a unit of this many km, if it has one."""
    return next((name for km, name in FAMILIAR_UNITS.items() if math.isclose(km, factor)), "")


def nearest_familiar(factor: float) -> float:
    """The familiar unit that a measured one is near, if any is; else the measured one."""
    return next((km for km in FAMILIAR_UNITS if abs(factor / km - 1) < NEAR), factor)
