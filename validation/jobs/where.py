"""`kepler where`: the truth about one body on one date, and what a user's own value is."""

from collections.abc import Sequence

import numpy as np

from kepler.constants import Array

from ..core.bodies import find_body, label, unknown_body
from ..core.dates import DateLike, parse_moment
from ..core.errors import InputError
from ..core.options import Ephemeris
from ..loading.reference import load_reference
from ..references.site import Site
from ..where.result import Whereabouts
from ..where.sky import Sky
from ..where.truth import whereabouts

#: A text as on the command line, a number, or several of either.
Typed = str | float | Sequence[str | float] | Array


def where(
    body: str,
    date: DateLike,
    *,
    mine: Typed | None = None,
    site: Typed | None = None,
    ephemeris: Ephemeris | None = None,
) -> Whereabouts:
    """Where a body truly is on one date, and in which terms the value `mine` says so.

    `site` is an observer's latitude, longitude and perhaps height in metres.

        >>> where("mars", "2003-03-27 14:00 UTC", mine=285.6505129).nearest[0].coordinates
        ['right_ascension']
    """
    moment, reference = parse_moment(date), load_reference(ephemeris)
    key = find_body(str(body), reference.bodies)
    if key not in reference.bodies:
        raise unknown_body(key, reference.name, reference.bodies)
    observer = None if site is None else _site_for(key, _as_text(site))
    sky = Sky(reference, key, np.array([moment.jd_tdb]), observer)
    found = whereabouts(sky, moment)
    if mine is None:
        return found
    from ..where.mine import with_answer  # here, so that the plain command starts quickly

    return with_answer(found, _as_text(mine), sky, moment)


def _site_for(body: str, text: str) -> Site:
    from ..reading.pasted.site import parse_site

    if body in ("earth", "emb"):
        raise InputError(f"{label(body)} is not in the sky of a site on Earth. Leave out --site.")
    return Site(*parse_site(text))


def _as_text(typed: Typed) -> str:
    """Write a value as it would be typed: numbers with every digit, other things as they print."""
    items = typed.ravel().tolist() if type(typed) is np.ndarray else typed
    return ", ".join(map(str, items)) if isinstance(items, list | tuple) else str(typed)
