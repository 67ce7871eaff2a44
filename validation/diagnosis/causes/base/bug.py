"""A bug in an engine's code: one of the right steps of `Method`, swapped for a faulty one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from kepler.constants import Array
from kepler.elements import Orbit
from kepler.steps import rotate_x, rotate_z

from ...track import Track
from .account import Account
from .cause import StepCause
from .method import Method


@dataclass(frozen=True)
class Bug(StepCause):
    """A step cause with a few usual variants, each known by what the code does."""

    #: By those words: the step of `Method` that it replaces, and the faulty one.
    VARIANTS: ClassVar[Mapping[str, Mapping[str, Any]]]
    variant: str

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        return map(cls, cls.VARIANTS)

    def steps(self, method: Method) -> Method:
        return replace(method, **self.VARIANTS[self.variant])


def turned_by(*rotations: str) -> Callable[[Orbit, Array], Array]:
    """A step that makes these rotations in this order, where "ω", "i", "Ω" is right.

    "-ω" is the other way round.
    """

    def turn(orbit: Orbit, point: Array) -> Array:
        angles = {"ω": orbit.arg_perihelion_rad, "i": orbit.i_rad, "Ω": orbit.node_rad}
        for rotation in rotations:
            symbol = rotation.removeprefix("-")
            rotate = rotate_x if symbol == "i" else rotate_z
            point = rotate(point, angles[symbol] if rotation == symbol else -angles[symbol])
        return point

    return turn
