"""Bugs in an engine's code. Each swaps one of the right steps for one from `faulty`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from kepler.columns import RATE, Row

from ...core.bodies import label
from ...core.frames import rms_length
from ...core.wording import figure, listing
from ..method import Method
from . import faulty
from .cause import Account, Cause
from .mixups import as_computed

if TYPE_CHECKING:
    from ..evidence import Evidence

# Orbits whose sizes are off by factors closer than this share one unit.
SAME_SCALE = 1.1


@dataclass(frozen=True)
class Bug(Cause):
    """One with a few usual forms, each known by what the code does."""

    #: By those words: the step of `Method` that it replaces, and the faulty one.
    FORMS: ClassVar[Mapping[str, Mapping[str, Any]]]
    form: str

    @classmethod
    def forms(cls, bodies: Sequence["Evidence"], account: Account) -> Iterable[Self]:
        return map(cls, cls.FORMS)

    def method(self, method: Method) -> Method:
        return replace(method, **self.FORMS[self.form])


class KeplerEquation(Bug):
    name, slot = "kepler-equation", "solve"
    FORMS: ClassVar = {
        "takes E = M, without solving it": {"solve": faulty.after_rounds(0)},
        "stops after one round of E = M + e sin E": {"solve": faulty.after_rounds(1)},
        "stops after two rounds of E = M + e sin E": {"solve": faulty.after_rounds(2)},
        "stops after three rounds of E = M + e sin E": {"solve": faulty.after_rounds(3)},
        "stops after one step of Newton's method": {"solve": faulty.after_one_newton_step},
        "stops at the estimate E = M + e sin M (1 + e cos M)": {"solve": faulty.only_estimated},
        "adds e sin E, which is in radians, to an M in degrees": {"solve": faulty.in_degrees},
        "has the wrong sign, E = M - e sin E": {"solve": faulty.with_wrong_sign},
    }

    def sentence(self) -> str:
        return (
            f"solution of Kepler's equation {self.form}. Solve M = E - e sin E in radians, and "
            "repeat until E stops changing."
        )


class MeanAsTrueAnomaly(Bug):
    name, slot = "mean-as-true-anomaly", "place"
    FORMS: ClassVar = {
        "M, with r = a (1 - e²) / (1 + e cos M)": {"place": faulty.at_mean_anomaly_on_the_conic},
        "M, with r = a (1 - e cos M)": {"place": faulty.at_mean_anomaly_throughout},
        "M, with the right r": {"place": faulty.at_mean_anomaly},
        "the eccentric anomaly E": {"place": faulty.at_eccentric_anomaly},
    }

    def sentence(self) -> str:
        return (
            f"angle from perihelion is {self.form}. Solve Kepler's equation for E, and use the "
            "true anomaly: tan(ν/2) = √((1+e)/(1-e)) tan(E/2)."
        )


class Quadrant(Bug):
    name, slot = "quadrant", "place"
    FORMS: ClassVar = {
        "true anomaly": {"place": faulty.true_anomaly_by_atan},
        "longitude": {"turn": faulty.longitude_by_atan},
    }

    def sentence(self) -> str:
        return f"{self.form} comes from atan(y / x), which loses half the orbit. Use atan2(y, x)."


class SunAtCentre(Bug):
    name, slot = "sun-at-centre", "place"
    FORMS: ClassVar = {
        "E": {"place": faulty.about_the_centre},
        "M": {"place": faulty.steadily_about_the_centre},
    }

    def sentence(self) -> str:
        return (
            f"ellipses have the Sun at their centre: x = a cos {self.form}. It belongs at the "
            "focus: x = a (cos E - e), with E from Kepler's equation."
        )


class RotationOrder(Bug):
    name, slot = "rotation-order", "turn 1"
    FORMS: ClassVar = {
        "Ω, i, ω": {"turn": faulty.turned_by("Ω", "i", "ω")},
        "ω, Ω, i": {"turn": faulty.turned_by("ω", "Ω", "i")},
        "i, ω, Ω": {"turn": faulty.turned_by("i", "ω", "Ω")},
    }

    def sentence(self) -> str:
        return f"rotations act on a point in the order {self.form}. The order is ω, i, Ω."


class RotationSign(Bug):
    name, slot = "rotation-sign", "turn 1"
    FORMS: ClassVar = {
        "ω, i and Ω": {"turn": faulty.turned_by("-ω", "-i", "-Ω")},
        "ω and Ω": {"turn": faulty.turned_by("-ω", "i", "-Ω")},
        "ω": {"turn": faulty.turned_by("-ω", "i", "Ω")},
        "Ω": {"turn": faulty.turned_by("ω", "i", "-Ω")},
        "the whole matrix, which is transposed": {"turn": faulty.turned_by("-Ω", "-i", "-ω")},
    }

    def sentence(self) -> str:
        return f"rotations turn the wrong way for {self.form}. Each is anticlockwise."


class FlatOrbits(Bug):
    name, slot = "flat-orbits", "turn 1"
    FORMS: ClassVar = {
        "set z to 0": {"turn": faulty.without_z},
        "leave out the inclination": {"turn": faulty.turned_by("ω", "Ω")},
    }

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
