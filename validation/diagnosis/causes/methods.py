"""Bugs in an engine's code, each written as a variation of one of the right steps."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from kepler import steps
from kepler.columns import RATE, Row
from kepler.constants import Array
from kepler.elements import Orbit
from kepler.trace import orient

from ...core.bodies import label
from ...core.frames import rms_length
from ...core.wording import figure, listing
from ..method import Method, on_the_ellipse, oriented
from .cause import Account, Cause
from .mixups import as_computed

if TYPE_CHECKING:
    from ..evidence import Evidence

# Orbits whose sizes are off by factors closer than this share one unit.
SAME_SCALE = 1.1


@dataclass(frozen=True)
class Bug(Cause):
    """One with a few usual forms, each known by what the code does."""

    FORMS: ClassVar[tuple[str, ...]]
    form: str

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return map(cls, cls.FORMS)


class KeplerEquation(Bug):
    name, slot = "kepler-equation", "solve"
    FORMS = (
        "takes E = M, without solving it",
        "stops after one round of E = M + e sin E",
        "stops after two rounds of E = M + e sin E",
        "stops after three rounds of E = M + e sin E",
        "stops after one step of Newton's method",
        "stops at the estimate E = M + e sin M (1 + e cos M)",
        "adds e sin E, which is in radians, to an M in degrees",
        "has the wrong sign, E = M - e sin E",
    )

    def method(self, method: Method) -> Method:
        return replace(method, solve=self._solve)

    def _solve(self, orbit: Orbit) -> Array:
        mean, e, form = orbit.mean_anomaly_rad, orbit.e, self.FORMS.index(self.form)
        if form <= 3:
            eccentric = mean
            for _ in range(form):
                eccentric = mean + e * np.sin(eccentric)
            return eccentric
        if "Newton" in self.form:
            return mean + e * np.sin(mean) / (1 - e * np.cos(mean))
        if "estimate" in self.form:
            return mean + e * np.sin(mean) * (1 + e * np.cos(mean))
        if "degrees" in self.form:
            return steps.eccentric_anomaly_rad(mean, np.radians(e))
        return steps.eccentric_anomaly_rad(mean + np.pi, e) - np.pi

    def sentence(self) -> str:
        return (
            f"solution of Kepler's equation {self.form}. Solve M = E - e sin E in radians, and "
            "repeat until E stops changing."
        )


class MeanAsTrueAnomaly(Bug):
    name, slot = "mean-as-true-anomaly", "place"
    FORMS = (
        "M, with r = a (1 - e²) / (1 + e cos M)",
        "M, with r = a (1 - e cos M)",
        "M, with the right r",
        "the eccentric anomaly E",
    )

    def method(self, method: Method) -> Method:
        return replace(method, place=self._place)

    def _place(self, orbit: Orbit, eccentric: Array) -> Array:
        a, e, mean = orbit.a_km, orbit.e, orbit.mean_anomaly_rad
        if "e²" in self.form:
            radius = a * (1 - e * e) / (1 + e * np.cos(mean))
        else:
            radius = steps.radius_km(a, e, mean if "cos M" in self.form else eccentric)
        return steps.polar_to_cartesian_km(radius, mean if self.form[0] == "M" else eccentric)

    def sentence(self) -> str:
        return (
            f"angle from perihelion is {self.form}. Solve Kepler's equation for E, and use the "
            "true anomaly: tan(ν/2) = √((1+e)/(1-e)) tan(E/2)."
        )


class Quadrant(Bug):
    name, slot = "quadrant", "place"
    FORMS = ("true anomaly", "longitude")

    def method(self, method: Method) -> Method:
        if self.form == "longitude":
            return replace(method, turn=lambda orbit, point: _by_atan(oriented(orbit, point)))
        return replace(
            method, place=lambda orbit, anomaly: _by_atan(on_the_ellipse(orbit, anomaly))
        )

    def sentence(self) -> str:
        return f"{self.form} comes from atan(y / x), which loses half the orbit. Use atan2(y, x)."


def _by_atan(point: Array) -> Array:
    sign = np.where(point[..., :1] < 0, -1.0, 1.0)
    return np.concatenate([point[..., :2] * sign, point[..., 2:]], axis=-1)


class SunAtCentre(Bug):
    name, slot = "sun-at-centre", "place"
    FORMS = ("E", "M")

    def method(self, method: Method) -> Method:
        return replace(method, place=self._place)

    def _place(self, orbit: Orbit, eccentric: Array) -> Array:
        angle = eccentric if self.form == "E" else orbit.mean_anomaly_rad
        to_centre = steps.polar_to_cartesian_km(orbit.a_km * orbit.e, 0.0)
        return on_the_ellipse(orbit, angle) + to_centre

    def sentence(self) -> str:
        return (
            f"ellipses have the Sun at their centre: x = a cos {self.form}. It belongs at the "
            "focus: x = a (cos E - e), with E from Kepler's equation."
        )


class RotationOrder(Bug):
    name, slot = "rotation-order", "turn 1"
    FORMS = ("Ω, i, ω", "ω, Ω, i", "i, ω, Ω")

    def method(self, method: Method) -> Method:
        return replace(method, turn=self._turn)

    def _turn(self, orbit: Orbit, point: Array) -> Array:
        angles = {"ω": orbit.arg_perihelion_rad, "i": orbit.i_rad, "Ω": orbit.node_rad}
        for symbol in self.form.split(", "):
            point = (steps.rotate_x if symbol == "i" else steps.rotate_z)(point, angles[symbol])
        return point

    def sentence(self) -> str:
        return f"rotations act on a point in the order {self.form}. The order is ω, i, Ω."


class RotationSign(Bug):
    name, slot = "rotation-sign", "turn 1"
    FORMS = ("ω, i and Ω", "ω and Ω", "ω", "Ω", "the whole matrix, which is transposed")

    def method(self, method: Method) -> Method:
        return replace(method, turn=self._turn)

    def _turn(self, orbit: Orbit, point: Array) -> Array:
        argument, i, node = orbit.arg_perihelion_rad, orbit.i_rad, orbit.node_rad
        if "transposed" in self.form:
            return orient(point, -node, -i, -argument)[-1]
        symbols = self.form.replace(",", "").split()
        angles = (
            -a if s in symbols else a for s, a in zip("ωiΩ", (argument, i, node), strict=True)
        )
        return orient(point, *angles)[-1]

    def sentence(self) -> str:
        return f"rotations turn the wrong way for {self.form}. Each is anticlockwise."


class FlatOrbits(Bug):
    name, slot = "flat-orbits", "turn 1"
    FORMS = ("set z to 0", "leave out the inclination")

    def method(self, method: Method) -> Method:
        return replace(method, turn=self._turn)

    def _turn(self, orbit: Orbit, point: Array) -> Array:
        if "z" in self.form:
            return np.asarray(oriented(orbit, point) * [1, 1, 0])
        return orient(point, orbit.arg_perihelion_rad, 0.0, orbit.node_rad)[-1]

    def sentence(self) -> str:
        return f"orbits are flat: they {self.form}. Tilt each by i about its line of nodes."


class CircularOrbits(Cause):
    name, slot = "circular-orbits", "place"

    def as_used(self, body: str, row: Row) -> Row:
        return {**row, "e": 0.0, "e" + RATE: 0.0}

    def sentence(self) -> str:
        return "orbits are circles: the eccentricity is left out. Use it, with Kepler's equation."


@dataclass(frozen=True)
class ScaledOrbits(Cause):
    name, slot = "scaled-orbits", "length"
    factors: tuple[tuple[str, float], ...] = ()

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        if len(bodies) < 3 or not bodies[0].gives.has_distance:
            return []
        scaled = cls().refitted(bodies, account)
        factors = np.array([factor for _, factor in scaled.factors] or [1.0])
        shared = np.abs(np.log(factors / np.median(factors))) < np.log(SAME_SCALE)
        return [scaled] if shared.mean() <= 1 / 2 else []

    def refitted(self, bodies: Sequence["Evidence"], others: Account) -> Self:
        plain = others.minus(*(cause for cause in others.causes if cause.slot == self.slot))
        try:
            sides = {body.body: body.both_km(plain) for body in bodies}
        except ValueError:
            return self
        return type(self)(tuple((b, rms_length(m) / rms_length(t)) for b, (m, t) in sides.items()))

    def as_used(self, body: str, row: Row) -> Row:
        factor = dict(self.factors).get(body, 1.0)
        return {n: v * factor if n.startswith("a_") else v for n, v in as_computed(row).items()}

    def details(self) -> dict[str, Any]:
        return {"factors": dict(self.factors)}

    def sentence(self) -> str:
        sizes = listing((f"{label(body)} × {figure(k)}" for body, k in self.factors), most=4)
        return f"orbits are each drawn at a size of their own: {sizes}. Use the semi-major axes."
