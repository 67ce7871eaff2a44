"""The model speaks another convention than it was taken for. Each field of that is a cause."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from kepler import AU_KM, J2000_JD
from kepler.columns import Row, has_rates

from ...core.convention import PLAIN_AXES, Axes, Convention, Frame, Light, Origin, axes_text
from ...core.frames import elements_to_ecliptic
from ...core.rotations import frame_matrix
from .cause import Account, Cause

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


def departures(found: Convention, declared: Convention) -> list[Cause]:
    """The causes that turn the declared convention into the one found."""
    origin = GeocentricOrigin if found.origin is Origin.EARTH else BarycentricOrigin
    light = ApparentPlace if found.light is Light.APPARENT else LightTime
    causes: dict[str, Cause] = {
        "origin": origin(found.origin),
        "frame": _FRAMES[found.frame](found.frame),
        "axes": SwappedAxes(found.axes),
        "km_per_unit": LengthUnit(found.km_per_unit / declared.km_per_unit),
        "light": light(found.light),
    }
    return [causes[name] for name in found.differences(declared)]


def in_frame(account: Account, frame: Frame) -> Account:
    """The account with this frame, in place of any other."""
    others = account.minus(*(cause for cause in account.causes if cause.slot == "frame"))
    return others.plus(*departures(replace(account.declared, frame=frame), account.declared))


class OfConvention(Cause):
    """A cause that `report` can be told of."""


@dataclass(frozen=True)
class BarycentricOrigin(OfConvention):
    name, slot = "barycentric-origin", "origin"
    origin: Origin

    def convention(self, convention: Convention) -> Convention:
        return replace(convention, origin=self.origin)

    def sentence(self) -> str:
        if self.origin is Origin.SUN:
            return "positions are from the Sun after all. Declare --origin sun."
        return "positions are from the solar system's barycentre. Subtract the Sun's own position."


class GeocentricOrigin(BarycentricOrigin):
    name = "geocentric-origin"

    def sentence(self) -> str:
        return "positions are measured from Earth, not from the Sun. Add Earth's position."


@dataclass(frozen=True)
class EquatorialFrame(OfConvention):
    name, slot = "equatorial-frame", "frame"
    frame: Frame

    def convention(self, convention: Convention) -> Convention:
        return replace(convention, frame=self.frame)

    def corrected(self, body: str, row: Row) -> Row | None:
        if has_rates(row) or self.frame.equinox == "of-date":
            return None
        matrix = frame_matrix(self.frame, np.array([J2000_JD]))
        return elements_to_ecliptic(row, lambda points: points @ matrix)

    def sentence(self) -> str:
        if self.frame is Frame.ECLIPTIC:
            return "positions are in the J2000 ecliptic after all. Declare --frame ecliptic."
        return "positions are in the J2000 equator's frame. Rotate them about x by 23.4393°."


class EclipticOfDate(EquatorialFrame):
    name = "ecliptic-of-date"

    def sentence(self) -> str:
        return (
            "positions follow precession: they are in each date's own ecliptic and equinox, which "
            "turns 50″ a year. Refer them to J2000."
        )


class EquatorOfDate(EquatorialFrame):
    name = "equator-of-date"

    def sentence(self) -> str:
        return "positions are in each date's own equator and equinox. Undo precession and the tilt."


class B1950Frame(EquatorialFrame):
    name = "b1950-frame"

    def sentence(self) -> str:
        plane = "equator" if self.frame.is_equatorial else "ecliptic"
        return (
            f"positions are in the {plane} of B1950, 0.7° of precession from J2000. Precess them."
        )


@dataclass(frozen=True)
class SwappedAxes(OfConvention):
    name, slot = "axes", "axes"
    axes: Axes

    def convention(self, convention: Convention) -> Convention:
        return replace(convention, axes=self.axes)

    def details(self) -> dict[str, Any]:
        return {"axes": axes_text(self.axes)}

    def sentence(self) -> str:
        if self.axes == PLAIN_AXES:
            return "axes are in the usual order after all. Declare --axes x,y,z."
        y_up = ", as in a y-up game engine" if abs(self.axes[1]) == 3 else ""
        return f"x,y,z hold the true {axes_text(self.axes)}{y_up}. Declare that, or reorder them."


@dataclass(frozen=True)
class LengthUnit(OfConvention):
    name, slot = "length-unit", "length"
    factor: float

    @property
    def fitted_numbers(self) -> int:  # type: ignore[override]
        return 0 if familiar_unit(self.factor) else 1

    def convention(self, convention: Convention) -> Convention:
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
class LightTime(OfConvention):
    name, slot = "light-time", "light"
    light: Light

    def convention(self, convention: Convention) -> Convention:
        return replace(convention, light=self.light)

    def sentence(self) -> str:
        if self.light is Light.NONE:
            return "positions have no light time in them after all. Declare --light none."
        return "positions are where the body was seen, not where it is. They include light time."


class ApparentPlace(LightTime):
    name = "apparent-place"

    def sentence(self) -> str:
        return "positions are apparent places. They include light time and aberration."


def familiar_unit(factor: float) -> str:
    """The name of a unit of this many km, if it has one."""
    return next((name for km, name in FAMILIAR_UNITS.items() if math.isclose(km, factor)), "")


_FRAMES: dict[Frame, type[EquatorialFrame]] = {
    Frame.ECLIPTIC: EquatorialFrame,
    Frame.EQUATORIAL: EquatorialFrame,
    Frame.ECLIPTIC_OF_DATE: EclipticOfDate,
    Frame.EQUATORIAL_OF_DATE: EquatorOfDate,
    Frame.ECLIPTIC_B1950: B1950Frame,
    Frame.EQUATORIAL_B1950: B1950Frame,
}
