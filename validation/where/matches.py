"""A reading as it is reported: its terms in words, the true value in them, and the error."""

import math
from collections.abc import Callable, Sequence

from ..core.convention import PLAIN_AXES, Gives, Light, Origin, axes_text
from ..core.frames import ARCSEC_PER_RAD, degrees_of
from ..core.wording import figure, listing, sexagesimal
from ..published.units import DEGREE, RADIAN, Unit
from ..reading.meaning.coordinates import HOURS
from ..reading.pasted.numbers import Number
from ..reading.pasted.values import Plane, Role, Value
from .clocks import OtherMoment
from .readings import Reading
from .result import Match, PossibleClock
from .sky import Horizon, Sky

_ORIGINS = {
    Origin.SUN: "the Sun",
    Origin.BARYCENTRE: "the solar system's barycentre",
    Origin.EARTH: "Earth's centre",
}
_ANGLE_UNITS = {DEGREE: "degrees", HOURS: "hours", RADIAN: "radians"}
_DECIMALS = {DEGREE: 4, HOURS: 6, RADIAN: 7}
_LENGTH_DIGITS = 9


def possible_clock(moment: OtherMoment) -> PossibleClock:
    """Turn another moment that fits into plain data."""
    cause = "time-shift" if moment.hours else "time-scale"
    match = match_of(moment.reading, moment.sky)
    return PossibleClock(**vars(match), cause=cause, seconds=moment.seconds)


def match_of(reading: Reading, sky: Sky) -> Match:
    """Turn a reading into plain data."""
    view, value = reading.view, reading.value
    has_length = value.length_unit is not None
    return Match(
        description=describe([reading]),
        origin=view.origin_name,
        frame=None if value.gives is None else str(view.frame),
        light=str(view.light),
        is_refracted=view.is_refracted,
        axes=axes_text(view.axes),
        coordinates=[coordinate(role, reading.plane) for role in value.roles],
        units=[unit.name for unit in value.units],
        true_value=true_numbers(reading, sky),
        error_arcsec=None if has_length else _arcsec(reading),
        error_km=reading.error * reading.distance_km if has_length else None,
    )


def _arcsec(reading: Reading) -> float:
    """The angle whose chord is the reading's error."""
    return 2 * math.asin(min(reading.error / 2, 1.0)) * ARCSEC_PER_RAD


def true_numbers(reading: Reading, sky: Sky) -> list[float]:
    """What the user's numbers should be, in their order and their units."""
    point = sky.km_in(reading.view)
    (x, y, z), (along, across) = point[0].tolist(), degrees_of(point)
    true = {Role.X: x, Role.Y: y, Role.Z: z, Role.DISTANCE: reading.distance_km}
    true |= {Role.ALONG: along, Role.ACROSS: across}
    value = reading.value
    return [true[role] / unit.factor for role, unit in zip(value.roles, value.units, strict=True)]


def spelled_like(value: Value, sizes: Sequence[float]) -> str:
    """Write the numbers in the value's units, and with minutes and seconds where it has them."""
    if value.has_own_scale:
        return ", ".join(f"{size:.{_LENGTH_DIGITS}g}" for size in sizes)
    return ", ".join(map(_spelled, sizes, value.numbers, value.units))


def _spelled(size: float, like: Number, unit: Unit) -> str:
    if like.is_sexagesimal:
        return sexagesimal(size * unit.factor, in_hours=unit == HOURS)
    if unit.kind == "angle":
        mark = {DEGREE: "°", HOURS: " h"}.get(unit, f" {unit.name}")
        return f"{size:.{_DECIMALS.get(unit, 1)}f}{mark}"
    return f"{figure(size, _LENGTH_DIGITS)} {unit.name}"


def _light(reading: Reading) -> str:
    if reading.plane is not Plane.HORIZON:
        return "geometric" if reading.view.light is Light.NONE else str(reading.view.light)
    if reading.value.gives is Gives.LONGITUDE:
        return ""
    return "with refraction" if reading.view.is_refracted else "without refraction"


def _equinox(reading: Reading) -> str:
    frame = reading.view.frame
    if isinstance(frame, Horizon) or reading.value.gives is None:
        return ""
    return frame.of_equinox


def _origin(reading: Reading) -> str:
    origin = reading.view.origin
    return f"from {_ORIGINS[origin] if isinstance(origin, Origin) else 'the site'}"


#: The finer points of a view, which a rough value may leave open.
FINER_POINTS: tuple[Callable[[Reading], str], ...] = (_light, _equinox, _origin)


def describe(alike: Sequence[Reading]) -> str:
    """Word readings, as in "apparent right ascension of date, from Earth's centre, in hours".

    They are all of one quantity. A finer point on which they differ is left out.
    """
    first = alike[0]
    light, equinox, origin = (
        point(first) if len(set(map(point, alike))) == 1 else "" for point in FINER_POINTS
    )
    name, details = quantity(first)
    if first.plane is Plane.HORIZON:
        parts = [name, light]
    elif first.value.gives is None:
        parts = [" ".join(filter(None, [light, name, origin]))]
    else:
        parts = [" ".join(filter(None, [light, name, equinox])), origin]
    return ", ".join(filter(None, [*parts, details]))


def quantity(reading: Reading) -> tuple[str, str]:
    """Name the numbers, and their units and axes, as in ("right ascension", "in hours")."""
    value, view = reading.value, reading.view
    name = listing(coordinate(role, reading.plane).replace("_", " ") for role in value.roles)
    if value.gives is not None and reading.plane is Plane.ECLIPTIC:
        name = f"ecliptic {name}"
    elif value.gives is Gives.XYZ:
        name = f"equatorial {name}"
    details = []
    guessed = [u for u, n in zip(value.units, value.numbers, strict=True) if not n.unit]
    if value.has_own_scale:
        details.append(f"in units of {guessed[0].name}")
    elif set(guessed) - {DEGREE}:
        details.append(f"in {listing(dict.fromkeys(_ANGLE_UNITS.get(u, u.name) for u in guessed))}")
    if view.axes != PLAIN_AXES:
        details.append(f"with the axes as {axes_text(view.axes)}")
    if view.frame is Horizon.FROM_SOUTH:
        details.append("counted from the south")
    return name, ", ".join(details)


def coordinate(role: Role, plane: Plane) -> str:
    """Name the coordinate that has this role in this plane, such as "right_ascension"."""
    along, across = plane.value
    return {Role.ALONG: along, Role.ACROSS: across}.get(role, role.name.lower())
