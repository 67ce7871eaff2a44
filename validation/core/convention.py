"""A model's convention: its origin, frame, axes, unit of length and light."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from itertools import combinations
from typing import Any, TypeVar

from kepler import AU_KM

from .errors import InputError, did_you_mean
from .wording import listing, quoted

#: For each of the model's x, y, z: the true axis that it holds, as ±1, ±2 or ±3.
Axes = tuple[int, ...]
PLAIN_AXES, Y_UP_AXES = (1, 2, 3), (1, 3, -2)
#: By their size in km.
_NAMED_UNITS = {1.0: "km", AU_KM: "au", 1e-3: "m"}


class Origin(StrEnum):
    """The point from which positions are counted, and from which they are seen."""

    SUN = "sun"
    BARYCENTRE = "barycentre"
    EARTH = "earth"

    @property
    def in_words(self) -> str:
        """Its name in a sentence: "the Sun", "the barycentre" or "Earth"."""
        return {"sun": "the Sun", "barycentre": "the barycentre", "earth": "Earth"}[self]


class Frame(StrEnum):
    """The plane and the equinox. Without a suffix they are those of J2000."""

    ECLIPTIC = "ecliptic"
    EQUATORIAL = "equatorial"
    ECLIPTIC_OF_DATE = "ecliptic-of-date"
    EQUATORIAL_OF_DATE = "equatorial-of-date"
    ECLIPTIC_B1950 = "ecliptic-b1950"
    EQUATORIAL_B1950 = "equatorial-b1950"

    @property
    def is_equatorial(self) -> bool:
        """Whether the plane is Earth's equator."""
        return self.startswith("equatorial")

    @property
    def equinox(self) -> str:
        """The equinox: "j2000", "of-date" or "b1950"."""
        return self.partition("-")[2] or "j2000"

    @property
    def of_equinox(self) -> str:
        """The equinox in words: "of J2000", "of date" or "of B1950"."""
        return "of date" if self.equinox == "of-date" else f"of {self.equinox.upper()}"


class Light(StrEnum):
    """How a model allows for the travel of light.

    NONE is where the body is, ASTROMETRIC where it was when its light left it, and APPARENT adds
    aberration and the bending of light to that.
    """

    NONE = "none"
    ASTROMETRIC = "astrometric"
    APPARENT = "apparent"


class Gives(StrEnum):
    """The coordinates that a model has. Only those are measured."""

    XYZ = "x, y and z"
    XY = "x and y"
    XZ = "x and z"
    SPHERICAL = "two angles and a distance"
    DIRECTION = "two angles"
    LONGITUDE = "a longitude or right ascension"
    LATITUDE = "a latitude or declination"

    @property
    def has_angles(self) -> bool:
        """Whether they are angles, which have no axes to swap."""
        return self not in (Gives.XYZ, Gives.XY, Gives.XZ)

    @property
    def has_distance(self) -> bool:
        """Whether there are lengths."""
        return self is Gives.SPHERICAL or not self.has_angles

    @property
    def coordinates(self) -> int:
        """How many numbers make a position."""
        if self in (Gives.XYZ, Gives.SPHERICAL):
            return 3
        return 1 if self in (Gives.LONGITUDE, Gives.LATITUDE) else 2

    @property
    def absent_axis(self) -> int | None:
        """For a flat model, the index of the coordinate that it lacks."""
        return {Gives.XY: 2, Gives.XZ: 1}.get(self)


@dataclass(frozen=True)
class Convention:
    """How to understand a model's positions.

    The defaults are ours: from the Sun, in the ecliptic of J2000, in km, without light time.
    """

    origin: Origin = Origin.SUN
    frame: Frame = Frame.ECLIPTIC
    axes: Axes = PLAIN_AXES
    km_per_unit: float = 1.0
    light: Light = Light.NONE

    @property
    def is_ours(self) -> bool:
        """Whether it is ours in all but the unit."""
        return replace(self, km_per_unit=1.0) == Convention()

    def differences(self, other: "Convention") -> list[str]:
        """The names of the fields in which the two differ."""
        return [f.name for f in fields(self) if getattr(self, f.name) != getattr(other, f.name)]

    def options(self, taken_for: "Convention") -> list[str]:
        """The command-line options that declare it, where it differs from `taken_for`."""
        return self.options_for(self.differences(taken_for))

    def options_for(self, names: Iterable[str]) -> list[str]:
        """The command-line options that declare these fields, as in ["--origin", "earth"]."""
        stored, words = self.to_dict(), []
        for name in names:
            if name == "km_per_unit":
                words += ["--length-unit", unit_text(self.km_per_unit)]
            else:
                words += [f"--{name}", stored[name]]
        return words

    def describe(self, *, with_unit: bool = False) -> str:
        """Put it in words, such as "from Earth, in the equator of date, as apparent places".

        A scene's own unit is always named; km, m and au only `with_unit`.
        """
        plane = "equator" if self.frame.is_equatorial else "ecliptic"
        parts = [f"from {self.origin.in_words}", f"in the {plane} {self.frame.of_equinox}"]
        if self.axes != PLAIN_AXES:
            parts.append(f"with its x,y,z being the true {axes_text(self.axes)}")
        if self.km_per_unit not in _NAMED_UNITS:
            parts.append(f"in units of {unit_text(self.km_per_unit)}")
        elif with_unit:
            parts.append(f"in {unit_text(self.km_per_unit)}")
        if self.light is not Light.NONE:
            parts.append(f"as {self.light} places")
        return ", ".join(parts)

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a report."""
        words = {name: str(value) for name, value in vars(self).items()}
        return words | {"axes": axes_text(self.axes), "km_per_unit": self.km_per_unit}


def parse_convention(words: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that --origin, --frame, --axes and --light set, where they are given."""
    parsed: dict[str, Any] = {}
    for name, kind in (("origin", Origin), ("frame", Frame), ("light", Light)):
        if words.get(name) is not None:
            parsed[name] = _parse_member(name, kind, str(words[name]))
    if words.get("axes") is not None:
        parsed["axes"] = _parse_axes(str(words["axes"]))
    return parsed


def axes_text(axes: Axes) -> str:
    """Write axes as --axes takes them: (1, 3, -2) is "x,z,-y"."""
    return ",".join(("-" if axis < 0 else "") + "xyz"[abs(axis) - 1] for axis in axes)


def is_mirrored(axes: Axes) -> bool:
    """Whether no rotation gives these axes: x,z,y is a mirror image, and x,z,-y is not."""
    swaps = sum(abs(first) > abs(second) for first, second in combinations(axes, 2))
    return (swaps + sum(axis < 0 for axis in axes)) % 2 == 1


def unit_text(km: float) -> str:
    """Write a length as --length-unit takes it: "au", "0.01au" or "6378.137km".

    A multiple of the au is used if a round number of the unit, to three digits, makes an au.
    """
    if km in _NAMED_UNITS:
        return _NAMED_UNITS[km]
    per_au = AU_KM / km
    is_round = math.isclose(per_au, float(f"{per_au:.3g}"))
    return f"{km / AU_KM:.12g}au" if is_round else f"{km:.10g}km"


_Member = TypeVar("_Member", bound=StrEnum)


def _parse_member(name: str, kind: type[_Member], text: str) -> _Member:
    """Find the member of the enum that the option --`name` asks for."""
    word = text.strip().lower().replace("center", "centre").removesuffix("-j2000")
    try:
        return kind(word)
    except ValueError:
        choices = [str(choice) for choice in kind]
        raise InputError(
            f"--{name} is {quoted(text)}.{did_you_mean(word, choices)} "
            f"Use {listing(choices, 'or')}."
        ) from None


def _parse_axes(text: str) -> Axes:
    parts = re.findall(r"([-+]?)([xyz])", text.lower())
    has_each_once = sorted(letter for _, letter in parts) == ["x", "y", "z"]
    if not has_each_once or not re.fullmatch(r"[-+xyz, ]*", text.lower()):
        raise InputError(
            f"--axes is {quoted(text)}, but it must say what the model's x, y and z hold, each "
            "axis once. A y-up scene is usually x,z,-y."
        )
    return tuple((-1 if sign == "-" else 1) * ("xyz".index(letter) + 1) for sign, letter in parts)
