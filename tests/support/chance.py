"""How often `where` finds a value near that has nothing to do with the date, or misleads.

Run this file for the tables in docs/where.md.
"""

from collections.abc import Callable
from typing import NamedTuple

import astronomy
import numpy as np

import validation

BODIES = ("sun", "moon", "mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune")
COUNT = 500
FIRST_JD, LAST_JD = 2415020.5, 2469807.5  # 1900 and 2050


def au(km):
    return np.asarray(km) / 149_597_870.7


def direction(rng):
    return [rng.uniform(0, 360), np.degrees(np.arcsin(rng.uniform(-1, 1)))]


def turned_at_random(rng, xyz):
    vector = rng.normal(size=3)
    return vector * np.linalg.norm(xyz) / np.linalg.norm(vector)


class ValueKind(NamedTuple):
    """How to make a value of one kind: at random, given the true place, and from a place."""

    at_random: Callable
    of_place: Callable


KINDS = {
    "A distance": ValueKind(
        at_random=lambda rng, _: 0.3 * 150 ** rng.uniform(),  # from 0.3 to 45 au
        of_place=lambda place: au(place.distance_km),
    ),
    "A longitude": ValueKind(
        at_random=lambda rng, _: direction(rng)[0],
        of_place=lambda place: place.longitude_deg,
    ),
    "A latitude": ValueKind(
        at_random=lambda rng, _: direction(rng)[1],
        of_place=lambda place: place.latitude_deg,
    ),
    "Two angles": ValueKind(
        at_random=lambda rng, _: direction(rng),
        of_place=lambda place: [place.ra_deg, place.dec_deg],
    ),
    "x, y, z": ValueKind(
        at_random=lambda rng, place: turned_at_random(rng, au(place.position_km)),
        of_place=lambda place: au(place.position_km),
    ),
}


def answers(kind, count, of_another_date=False, seed=1):
    """Ask `where` about so many values, each for a random body on a random date.

    The values are random too or, with `of_another_date`, the body's true ones on another date.
    """
    rng = np.random.default_rng(seed)
    at_random, of_place = KINDS[kind]
    # The Sun's latitude is the same on every date.
    bodies = BODIES[1:] if of_another_date and kind == "A latitude" else BODIES
    for _ in range(count):
        body, (jd, other_jd) = str(rng.choice(bodies)), rng.uniform(FIRST_JD, LAST_JD, 2)
        place = validation.where(body, other_jd if of_another_date else jd).places[-1]
        value = of_place(place) if of_another_date else at_random(rng, place)
        yield validation.where(body, jd, mine=value)


def rates(found):
    """Return the share of answers that call the value near, and the share that offer a clock."""
    return np.mean([(bool(one.nearest), bool(one.possible)) for one in found], axis=0)


def library_answers(kind, count, seed=1):
    """Ask `where` about Astronomy Engine's apparent places, which are right to some arcseconds."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        body, jd = str(rng.choice(BODIES)), rng.uniform(FIRST_JD, LAST_JD)
        days = jd - 2451545.0
        time = astronomy.Time(days - astronomy.DeltaT_EspenakMeeus(days) / 86400, days)
        place = astronomy.Ecliptic(astronomy.GeoVector(astronomy.Body[body.title()], time, True))
        values = {"A longitude": place.elon, "A latitude": place.elat}
        yield validation.where(body, jd, mine=values.get(kind, [place.elon, place.elat]))


def library_rates(found):
    """Return the share of answers that firmly name the wrong terms, and that offer a clock."""

    def is_misnamed(one):
        claim = one.summary.partition(", to ")[0] if one.summary.startswith("That is") else ""
        wrong = ("geometric", "astrometric", "J2000", "B1950", "from the", "ascension", "declin")
        return any(word in claim for word in wrong)

    return np.mean([(is_misnamed(one), bool(one.possible)) for one in found], axis=0)


def row(kind, *shares):
    print(f"| {kind} | {' | '.join(f'{share:.1%}' for share in shares)} |", flush=True)


if __name__ == "__main__":
    for kind in ("A longitude", "A latitude", "Two angles"):
        row(kind, *library_rates(library_answers(kind, COUNT)))
    for kind in KINDS:
        row(kind, *rates(answers(kind, COUNT)), *rates(answers(kind, COUNT, of_another_date=True)))
