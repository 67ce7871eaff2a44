"""`where`: the truth about one body on one date, and what a user's own value is."""

from collections.abc import Iterator, Sequence

import numpy as np

from kepler.constants import Array

from ...core.bodies import find_body, label, unknown_body
from ...core.convention import Light, Origin
from ...core.dates import DateLike, Moment, format_date, parse_moment
from ...core.errors import InputError
from ...core.files import PathLike
from ...core.frames import lengths
from ...references.reference import Reference
from ...references.site import Site, last_known_rotation_jd
from .places import horizon_degrees, usual_places
from .result import Whereabouts
from .sky import Sky

#: A text as on the command line, a number, or several of either.
Typed = str | float | Sequence[str | float] | Array


def where(
    body: str,
    date: DateLike,
    *,
    mine: Typed | None = None,
    site: Typed | None = None,
    ephemeris: PathLike | Sequence[PathLike] | None = None,
) -> Whereabouts:
    """Where a body truly is on one date, and in which terms the value `mine` says so.

    `site` is an observer's latitude, longitude and perhaps height in metres.

        >>> where("mars", "2003-03-27 14:00 UTC", mine=285.6505129).nearest[0].coordinates
        ['right_ascension']
    """
    moment, reference = parse_moment(date), Reference(ephemeris)
    key = find_body(str(body), reference.bodies)
    if key not in reference.bodies:
        raise unknown_body(key, reference.name, reference.bodies)
    observer = None if site is None else _site_for(key, _as_text(site))
    sky = Sky(reference, key, np.array([moment.jd_tdb]), observer)
    found = _truth(sky, moment)
    if mine is None:
        return found
    from .mine import with_answer  # here, so that the plain command starts quickly

    return with_answer(found, _as_text(mine), sky, moment)


def _site_for(body: str, text: str) -> Site:
    from ...reading.pasted.site import parse_site

    if body in ("earth", "emb"):
        raise InputError(f"{label(body)} is not in the sky of a site on Earth. Leave out --site.")
    return Site(*parse_site(text))


def _truth(sky: Sky, moment: Moment) -> Whereabouts:
    position_km = sky.seen_km(Origin.SUN, Light.NONE)[0].tolist()
    places = usual_places(sky)
    from_earth = {place.light: place for place in places if place.origin == Origin.EARTH}
    distance_km = lengths(sky.seen_km(Origin.EARTH, Light.NONE)).item() if from_earth else None
    azimuth, altitude = horizon_degrees(sky, sky.site) if sky.site else (None, None)
    return Whereabouts(
        body=str(sky.body),
        reference=sky.reference.name,
        jd_tdb=moment.jd_tdb,
        notes=[*sky.reference.notes, *_notes(sky, moment)],
        position_km=position_km,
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


def _as_text(typed: Typed) -> str:
    """Write a value as it would be typed: numbers with every digit, other things as they print."""
    items = typed.ravel().tolist() if type(typed) is np.ndarray else typed
    return ", ".join(map(str, items)) if isinstance(items, list | tuple) else str(typed)
