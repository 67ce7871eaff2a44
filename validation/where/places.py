"""Where the body is, in the usual terms."""

from ..core.convention import Frame, Light, Origin
from ..core.frames import degrees_of, lengths
from ..references.site import Site
from .result import Place
from .sky import Horizon, Sky, View

_FRAMES = {
    "j2000": (Frame.ECLIPTIC, Frame.EQUATORIAL),
    "of-date": (Frame.ECLIPTIC_OF_DATE, Frame.EQUATORIAL_OF_DATE),
}


def usual_places(sky: Sky) -> list[Place]:
    """List the body's places from the Sun, Earth and the site, each for J2000 and then of date.

    From the Sun they are geometric. From Earth and the site they are astrometric and apparent, as
    in an almanac, unless the reference cannot give light time.
    """
    places = []
    for origin in (Origin.SUN, Origin.EARTH, sky.site):
        if origin is None or origin not in sky.origins:
            continue
        has_light = origin is not Origin.SUN and sky.has(origin, Light.APPARENT)
        for equinox, light in (("j2000", Light.ASTROMETRIC), ("of-date", Light.APPARENT)):
            places.append(_place(sky, origin, equinox, light if has_light else Light.NONE))
    return places


def horizon_degrees(sky: Sky, site: Site) -> tuple[float, float]:
    """The azimuth, from north through east, and the altitude without refraction."""
    return degrees_of(sky.km_in(View(site, Horizon.FROM_NORTH, best_light(sky, site))))


def best_light(sky: Sky, site: Site) -> Light:
    """Choose apparent places, which the eye sees, or geometric if the reference has no others."""
    return Light.APPARENT if sky.has(site, Light.APPARENT) else Light.NONE


def _place(sky: Sky, origin: Origin | Site, equinox: str, light: Light) -> Place:
    ecliptic, equatorial = (sky.km_in(View(origin, frame, light)) for frame in _FRAMES[equinox])
    return Place(
        View(origin).origin_name,
        equinox,
        str(light),
        ecliptic[0].tolist(),
        *degrees_of(ecliptic),
        *degrees_of(equatorial),
        lengths(ecliptic).item(),
    )
