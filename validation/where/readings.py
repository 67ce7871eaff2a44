"""Every reading of a user's value: a way to take its numbers, against one view of the truth."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from kepler.constants import Array

from ..core.convention import PLAIN_AXES, Convention, Frame, Gives, Light, Origin
from ..core.frames import lengths
from ..loading import detection
from ..measuring.sides import completed
from ..published.lengths import SPREAD, round_units
from ..published.units import AU, KM, METRE, Unit
from ..reading.meaning.coordinates import HOURS
from ..reading.pasted.values import Plane, Value
from ..references.site import Site
from .places import best_light
from .sky import Horizon, Sky, View

USUAL_LENGTHS = (AU, KM, METRE)
# x, y and z are tried in a scene's round unit if their size is this near to that.
SAME_SCALE = 0.005
# For each thing that is unusual in a reading, its error must be so many times smaller: about nine.
# It is what detection asks before it takes one position for another frame or origin.
WORTH_AN_ODDITY = detection.WORTH_A_DEPARTURE * math.exp(detection.CHANCE)


@dataclass(frozen=True)
class Reading:
    """One way to take the user's numbers, one view of the truth, and how far apart they are.

    For example: the numbers are hours and degrees, of the apparent place from Earth.
    """

    value: Value
    view: View
    #: The body's true distance in this view.
    distance_km: float
    #: As a share of that distance. For angles, that is radians on the sky.
    error: float

    @property
    def rounding(self) -> float:
        """The error that the value's last digits allow."""
        return self.value.rounding(self.distance_km)

    @property
    def fits_to_last_digit(self) -> bool:
        """Whether the error may be all rounding."""
        return self.error <= self.rounding

    @property
    def is_one_number(self) -> bool:
        """Whether the value is one angle or a distance."""
        return len(self.value.numbers) == 1

    @property
    def plane(self) -> Plane:
        """The ecliptic, the equator or the horizon, as in its view."""
        return plane_of(self.view)

    @property
    def is_scene(self) -> bool:
        """Whether its axes or its scale were chosen to fit, from among very many."""
        return self.value.has_own_scale or self.view.axes != PLAIN_AXES

    @property
    def oddities(self) -> int:
        """How many things in it are unusual. Other axes count twice, as there are 47 of them."""
        is_unit_stated = all(number.unit for number in self.value.numbers)
        has_odd_view = not _is_usual(self.view, self.value.gives)
        is_misnamed = self.value.named_plane not in (None, self.plane)
        has_odd_unit = self.value.length_unit not in (None, *USUAL_LENGTHS) and not is_unit_stated
        has_other_axes = self.view.axes != PLAIN_AXES
        return has_odd_view + is_misnamed + has_odd_unit + 2 * has_other_axes


def every_reading(values: Sequence[Value], sky: Sky) -> list[Reading]:
    """Each way to take the numbers, in each view in which that makes sense."""
    return [
        reading_of(value, view, sky)
        for value in (*values, *_in_scene_units(values, sky))
        for origin in sky.origins
        for view in _views(value, sky, origin)
        if HOURS not in value.units or plane_of(view) is Plane.EQUATOR
    ]


def reading_of(value: Value, view: View, sky: Sky) -> Reading:
    """Measure the value against the view, on the sky's one date."""
    distance_km = lengths(sky.seen_km(view.origin, view.light)).item()
    return Reading(value, view, distance_km, errors(value, view, sky).item())


def errors(value: Value, view: View, sky: Sky) -> Array:
    """On each of the sky's dates, how far off the value is, as a share of the true distance."""
    true = sky.km_in(view)
    return gaps(np.broadcast_to(value.vector(), true.shape), true, value.gives)


def gaps(given: Array, true: Array, gives: Gives | None) -> Array:
    """Measure how far apart points are, as a share of the true distance.

    Only the coordinates in `gives` count. None stands for a distance alone.
    """
    if gives is None:
        return np.asarray(np.abs(lengths(given) / lengths(true) - 1))
    given, true = completed(given, true, gives)
    return lengths(given - true) / lengths(true)


def plane_of(view: View) -> Plane:
    """The plane along which its first angle runs."""
    if isinstance(view.frame, Horizon):
        return Plane.HORIZON
    return Plane.EQUATOR if view.frame.is_equatorial else Plane.ECLIPTIC


def _views(value: Value, sky: Sky, origin: Origin | Site) -> Iterator[View]:
    """List the views from this origin in which such a value can be given."""
    if value.gives is None:  # a distance has no frame, and aberration does not change it
        lights = [light for light in (Light.NONE, Light.ASTROMETRIC) if sky.has(origin, light)]
        yield from (View(origin, light=light) for light in lights)
        return
    if isinstance(origin, Site) and value.gives.has_angles:
        frames = [Horizon.FROM_NORTH] if value.gives is Gives.LATITUDE else list(Horizon)
        refractions = [False] if value.gives is Gives.LONGITUDE else [False, True]
        for frame, is_refracted in product(frames, refractions):
            yield View(origin, frame, best_light(sky, origin), is_refracted=is_refracted)
    yield from _detected_views(value, value.gives, sky, origin)


def _detected_views(value: Value, gives: Gives, sky: Sky, origin: Origin | Site) -> Iterator[View]:
    """The frames, lights and axes that `diagnose` and `--detect` try, from one origin."""
    # A longitude may prove to be a right ascension, so the angles' names are doubted.
    space = detection.Space(gives, Convention(), ("frame", "axes", "light"), doubts_names=True)
    found = detection.trials(
        {"the body": detection.Sample(sky.jd, value.vector())},
        lambda _body, _jd, convention: sky.seen_km(origin, convention.light),
        space,
        sky.frames,
    )
    error_in = {trial.convention: trial.error for trial in found}
    for convention, error in error_in.items():
        view = View(origin, convention.frame, convention.light, convention.axes)
        # The Sun hardly moves, so from there "apparent" adds only the true equinox of date.
        repeats_astrometric = not view.is_from_earth and convention.frame.equinox != "of-date"
        if view.light is Light.APPARENT and repeats_astrometric:
            continue
        # Some choice of axes always does a little better, above all where z is nearly 0.
        plain = error_in[replace(convention, axes=PLAIN_AXES)]
        if view.axes == PLAIN_AXES or error * WORTH_AN_ODDITY < plain:
            yield view


def _in_scene_units(values: Sequence[Value], sky: Sky) -> Iterator[Value]:
    """Take x, y and z that have no unit in each round one that gives them the right size."""
    unitless = [v for v in values if v.gives is Gives.XYZ and not v.numbers[0].unit]
    tried_km = {value.units[0].factor for value in unitless}
    by_numbers = {value.numbers: value for value in unitless}
    for value in by_numbers.values():
        for unit in _round_units_for(math.hypot(*value.sizes), sky):
            # Numbers in 1.1 au are no scene's: they are in au, and wrong.
            is_usual = any(1 / SPREAD < unit.factor / u.factor < SPREAD for u in USUAL_LENGTHS)
            if not is_usual and unit.factor not in tried_km:
                yield replace(value, units=(unit,) * 3, has_own_scale=True)


def _round_units_for(size: float, sky: Sky) -> list[Unit]:
    """Find the round units in which the body is this far from some origin."""
    units = []
    for origin in sky.origins:
        km = lengths(sky.seen_km(origin, Light.NONE)).item()
        if size / detection.LARGEST_SCALE < km < size * detection.LARGEST_SCALE:
            units += round_units(km / size, SAME_SCALE)
    return list(dict.fromkeys(units))


def _is_usual(view: View, gives: Gives | None) -> bool:
    """Whether almanacs and ephemerides give such coordinates in these terms."""
    if isinstance(view.frame, Horizon):
        return view.frame is Horizon.FROM_NORTH
    is_geometric_j2000 = view.light is Light.NONE and view.frame.equinox == "j2000"
    if gives is Gives.XYZ:
        return is_geometric_j2000
    if not view.is_from_earth:
        return is_geometric_j2000 and view.origin is Origin.SUN and view.frame is Frame.ECLIPTIC
    return gives is None or (view.light, view.frame.equinox) in (
        (Light.ASTROMETRIC, "j2000"),
        (Light.APPARENT, "of-date"),
    )
