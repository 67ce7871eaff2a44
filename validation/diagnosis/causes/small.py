"""Causes that show only in a model that is otherwise exact."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from kepler.constants import Array

from ...core.convention import Origin
from ...core.frames import ARCSEC_PER_RAD, OBLIQUITY_RAD, lengths
from ...core.wording import figure
from ...references.observing import LIGHT_KM_PER_DAY
from .cause import Account, Cause

if TYPE_CHECKING:
    from ..evidence import Evidence

# A larger turn is a frame with a name, or no turn at all.
LARGEST_TURN_RAD = 0.003


class LightTimeFromEarth(Cause):
    name, slot = "light-time", "light"

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return [] if account.convention.origin is Origin.EARTH or bodies[0].row else [cls()]

    def clock(self, jd: Array, body: "Evidence") -> Array:
        return jd - body.distance_from_earth_km / LIGHT_KM_PER_DAY

    def sentence(self) -> str:
        return "positions are where the body was seen from Earth, not where it is. Drop light time."


class LightTimeFromSun(Cause):
    name, slot = "light-time", "light"

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return [cls()] if account.convention.origin is Origin.EARTH and not bodies[0].row else []

    def moved(self, km: Array, body: "Evidence") -> Array:
        now = body.reference.positions_km(body.body, body.jd)
        then = body.reference.positions_km(body.body, body.jd - lengths(now) / LIGHT_KM_PER_DAY)
        return km + then - now

    def sentence(self) -> str:
        return "positions are where the body was seen from the Sun. Take light time from Earth."


class EmbForEarth(Cause):
    name, slot = "emb-for-earth", "earth"

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        has_earth = any(body.body in ("earth", "emb") for body in bodies)
        return [cls()] if has_earth and account.rows is None and not bodies[0].row else []

    def body(self, body: str) -> str:
        return {"earth": "emb", "emb": "earth"}.get(body, body)

    def sentence(self) -> str:
        return (
            "Earth is the Earth–Moon barycentre, or the reverse; they are 4,700 km apart. Call "
            "the barycentre emb."
        )


@dataclass(frozen=True)
class Rotation(Cause):
    name, slot, fitted_numbers = "rotation", "turn", 3
    #: About x, y and z.
    angles_rad: tuple[float, ...] = (0.0, 0.0, 0.0)

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        turn = cls().refitted(bodies, account)
        return [turn] if any(turn.angles_rad) and not bodies[0].row else []

    def refitted(self, bodies: Sequence["Evidence"], others: Account) -> Self:
        """Least squares, in which the bodies whose errors are smallest count most."""
        normal, moment = np.zeros((3, 3)), np.zeros(3)
        with suppress(ValueError):
            for body in bodies:
                model, true = body.both_in_ecliptic(others.minus(self))
                weight = 1 / (np.sum((model - true) ** 2) + 1e-6)
                normal += weight * (np.sum(true**2) * np.eye(3) - true.T @ true)
                moment += weight * np.cross(true, model - true).sum(axis=0)
            angles = np.linalg.lstsq(normal, moment, rcond=1e-6)[0]
            if np.linalg.norm(angles) < LARGEST_TURN_RAD:
                return type(self)(tuple(angles.tolist()))
        return self

    def moved(self, km: Array, body: "Evidence") -> Array:
        sideways = np.cross(self.angles_rad, km)
        return np.asarray(km + sideways + np.cross(self.angles_rad, sideways) / 2)

    def details(self) -> dict[str, Any]:
        return {"arcsec": [angle * ARCSEC_PER_RAD for angle in self.angles_rad]}

    def sentence(self) -> str:
        angles = np.array(self.angles_rad)
        size, axis = float(np.linalg.norm(angles)), int(np.abs(angles).argmax())
        if abs(angles[axis]) < 0.98 * size:
            return f"frame is turned by {figure(size * ARCSEC_PER_RAD)}″. Check its precession."
        opening = f"frame is turned by {figure(size * ARCSEC_PER_RAD)}″ about {'xyz'[axis]}"
        if axis:
            return f"{opening}. Check its equinox."
        obliquity = np.degrees(OBLIQUITY_RAD)
        return f"{opening}, as by a rounded obliquity. Use {obliquity:.7f}°."
