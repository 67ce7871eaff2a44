"""The truth as it is seen from a model's origin, and Skyfield's check of it."""

import numpy as np
from skyfield.constants import C
from skyfield.framelib import ecliptic_J2000_frame
from skyfield.positionlib import Barycentric
from skyfield.timelib import Time

from kepler.constants import SECONDS_PER_DAY, Array

from ..core.bodies import in_a_sentence, label
from ..core.clocks import timescale
from ..core.convention import Light, Origin
from ..core.dates import format_date
from ..core.errors import InputError, NotCoveredError
from ..core.frames import lengths
from ..core.wording import figure
from .kernel import SUN, Kernel
from .reference import Reference
from .site import Site

LIGHT_KM_PER_DAY: float = C / 1000 * SECONDS_PER_DAY
#: A run stops if its true position and Skyfield's differ by this.
RECHECK_KM = 0.001
# Light time exceeds that over the geometric distance by less than this factor.
_LONGEST_LIGHT_TIME = 1.01


def observe(
    reference: Reference, body: str, jd: Array, origin: Origin | Site, light: Light
) -> Array:
    """Where the body is seen from the origin: shape (n, 3), in km in the J2000 ecliptic."""
    geometric = reference.positions_km(body, jd) - origin_km(reference, origin, jd)
    if light is Light.NONE:
        return geometric
    if reference.own_dates(body) is not None:
        raise NotCoveredError(
            f"Light time needs {label(body)} between the dates of its Horizons file. Give a "
            "kernel with --ephemeris, or leave out --light."
        )
    # Skyfield does not notice where a kernel begins, so refuse light that left before then.
    sent_jd = jd - _LONGEST_LIGHT_TIME * lengths(geometric) / LIGHT_KM_PER_DAY
    reference.kernel.require_from_the_barycentre(reference.key_of(body), sent_jd)
    reference.kernel.require_from_the_barycentre("sun", sent_jd)
    return skyfield_km(reference, body, jd, origin, light)


def origin_km(reference: Reference, origin: Origin | Site, jd: Array) -> Array:
    """Where the origin is, from the Sun."""
    if isinstance(origin, Site):
        return origin_km(reference, Origin.EARTH, jd) + origin.from_earth_km(jd)
    if origin is Origin.EARTH:
        return reference.kernel.positions_km("earth", jd)
    return -reference.kernel.sun_km(jd) if origin is Origin.BARYCENTRE else np.zeros((len(jd), 3))


def skyfield_km(
    reference: Reference, body: str, jd: Array, origin: Origin | Site, light: Light
) -> Array:
    """The same as `observe`, for a body from a kernel, by Skyfield's `.at()` alone."""
    kernel, key, time = reference.kernel, reference.key_of(body), timescale().tdb_jd(jd)
    if origin is Origin.SUN and light is Light.NONE:
        position = kernel.from_the_sun(key).at(time)
    elif light is Light.NONE:
        position = kernel.from_the_barycentre(key, jd).at(time) - _observer(kernel, origin, time)
    else:
        position = _observer(kernel, origin, time).observe(kernel.from_the_barycentre(key, jd))
    if light is Light.APPARENT:
        passes_the_sun = origin not in (Origin.SUN, Origin.BARYCENTRE) and body != "sun"
        position = position.apparent(deflectors=[SUN] if passes_the_sun else [])
    return np.asarray(position.frame_xyz(ecliptic_J2000_frame).km.T)


def recheck(
    reference: Reference,
    body: str,
    jd: float,
    used_km: Array,
    origin: Origin = Origin.SUN,
    light: Light = Light.NONE,
) -> None:
    """Stop the run unless Skyfield puts the body within a metre of the true position that was used.

    A body from a Horizons file is that file's own numbers, so there is nothing to work out again.
    """
    if reference.own_dates(body) is not None or body == origin:
        return
    gap_km = np.linalg.norm(skyfield_km(reference, body, np.array([jd]), origin, light) - used_km)
    if not gap_km < RECHECK_KM:
        raise InputError(
            f"Skyfield puts {in_a_sentence(body)} {figure(1000 * float(gap_km))} m from where this "
            f"run had it on {format_date(jd)}, so no result is given. This is a fault in "
            f"kepler-validation: please report it, and that the ephemeris was {reference.name}."
        )


def _observer(kernel: Kernel, origin: Origin | Site, time: Time) -> Barycentric:
    if origin is Origin.BARYCENTRE:
        at_rest = np.zeros((3, len(time)))
        return Barycentric(at_rest, at_rest, time, target=0)
    if isinstance(origin, Site):
        return (kernel.from_the_barycentre("earth", time.tdb) + origin.on_wgs84()).at(time)
    return kernel.from_the_barycentre(str(origin), time.tdb).at(time)
