"""Where one body truly is on one date, in the usual terms."""

from collections.abc import Iterator

from ..core.bodies import label
from ..core.convention import Light, Origin
from ..core.dates import Moment, format_date
from ..core.frames import lengths
from ..references.observing import recheck
from ..references.site import last_known_rotation_jd
from .places import horizon_degrees, usual_places
from .result import Whereabouts
from .sky import Sky


def whereabouts(sky: Sky, moment: Moment) -> Whereabouts:
    """The body's places from the Sun, Earth and any site."""
    position_km = sky.seen_km(Origin.SUN, Light.NONE)[0]
    recheck(sky.reference, sky.body, moment.jd_tdb, position_km)
    places = usual_places(sky)
    from_earth = {place.light: place for place in places if place.origin == Origin.EARTH}
    distance_km = lengths(sky.seen_km(Origin.EARTH, Light.NONE)).item() if from_earth else None
    azimuth, altitude = horizon_degrees(sky, sky.site) if sky.site else (None, None)
    return Whereabouts(
        body=str(sky.body),
        reference=sky.reference.name,
        jd_tdb=moment.jd_tdb,
        notes=[*sky.reference.notes, *_notes(sky, moment)],
        position_km=position_km.tolist(),
        astrometric=from_earth.get(Light.ASTROMETRIC),
        apparent=from_earth.get(Light.APPARENT),
        geometric_distance_km=distance_km,
        places=places,
        site=list(sky.site) if sky.site else None,
        azimuth_deg=azimuth,
        altitude_deg=altitude,
    )


def _notes(sky: Sky, moment: Moment) -> Iterator[str]:
    if Origin.EARTH in sky.origins and not sky.has(Origin.EARTH, Light.APPARENT):
        yield (
            f"{sky.reference.name} does not have {label(sky.body)} in the hours around this date, "
            "as light time needs, so all places are geometric. For the others, give a kernel that "
            "covers those hours."
        )
    if sky.site and not moment.is_civil:
        yield "The date is taken as TDB. If it is a clock's time, add UTC or an offset like +01:00."
    if sky.site and moment.jd_tdb > last_known_rotation_jd():
        yield (
            f"Earth's rotation after {format_date(last_known_rotation_jd())[:10]} is a forecast. "
            "Each second that it is off turns the sky by 15″."
        )
