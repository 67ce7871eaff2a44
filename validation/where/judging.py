"""Which readings come near, which of them one value cannot tell apart, and the likeliest."""

import math
from collections.abc import Sequence

from ..core.frames import ARCSEC_PER_RAD, lengths
from ..loading.detection import NONSENSE, WORTH_A_DEPARTURE
from ..loading.settling import DECISIVE
from ..reading.pasted.values import Plane, Role
from .readings import WORTH_AN_ODDITY, Reading

# What counts as near, as a share of the distance. The wide limit admits a plain table of elements.
# The narrow one is for readings that fit by chance more easily: one number, or a scene.
NARROW, WIDE = 60 / ARCSEC_PER_RAD, 900 / ARCSEC_PER_RAD
# One number comes near a wrong reading by chance far more often than two do, so it must win by
# more. `make benchmark-where` counts the wrong claims that this leaves.
DECISIVE_FOR_ONE_NUMBER = 20.0
# The Sun, the Moon and the planets keep within this of the ecliptic.
ZODIAC_DEG = 9.0


def limit_for(reading: Reading) -> float:
    """The largest error that counts as near."""
    return NARROW if reading.is_one_number or reading.is_scene else WIDE


def is_near(reading: Reading) -> bool:
    """Whether its error is within the limit."""
    return reading.error <= limit_for(reading)


def telling_error(reading: Reading) -> float:
    """Its error, but no less than the value's digits can show."""
    return max(reading.error, reading.rounding)


def near_readings(readings: Sequence[Reading]) -> list[Reading]:
    """List the readings that are near, the nearest first.

    Those that fit to the last digit tie, and the most usual of them leads.
    """

    def rank(reading: Reading) -> tuple[float, int, float]:
        error = 0.0 if reading.fits_to_last_digit else reading.error
        return error, reading.oddities, reading.error

    return sorted(filter(is_near, readings), key=rank)


def rivals_of(best: Reading, readings: Sequence[Reading]) -> list[Reading]:
    """The other readings that fit about as well.

    If all of those are unusual in some way, a usual one is a rival though it fits somewhat worse.
    """

    def is_within(reading: Reading, times: float) -> bool:
        """Whether its error is less than so many times the best one's."""
        if best.is_one_number and is_near(reading):
            times *= DECISIVE_FOR_ONE_NUMBER / DECISIVE
        return reading.error < times * telling_error(best)

    credible = [reading for reading in readings if is_near(reading) or not reading.is_scene]
    close = [reading for reading in credible if is_within(reading, DECISIVE)]
    fewest_oddities = min(reading.oddities for reading in (best, *close))
    more_usual = [
        reading
        for reading in credible
        if reading.oddities < fewest_oddities and is_within(reading, WORTH_AN_ODDITY)
    ]
    return sorted((r for r in close + more_usual if r != best), key=lambda reading: reading.error)


def cost(reading: Reading) -> float:
    """Its error, with a handicap for each thing in it that is unusual."""
    return float(telling_error(reading) * WORTH_AN_ODDITY**reading.oddities)


def likeliest(readings: Sequence[Reading]) -> Reading:
    """Pick what the value was most likely meant as, though no reading is near.

    Where no reading makes any sense, it is a usual one that suits the value's looks.
    """
    sensible = [r for r in readings if cost(r) < NONSENSE or r.error <= WIDE]
    if not sensible:
        return min(readings, key=lambda reading: (reading.oddities, *_unlikeness(reading)))
    most = WORTH_A_DEPARTURE * min(map(cost, sensible))
    cheapest = [reading for reading in sensible if cost(reading) <= most]
    # The readings' own order has the commonest first.
    return next((reading for reading in cheapest if reading.fits_to_last_digit), cheapest[0])


def _unlikeness(reading: Reading) -> tuple[float, bool, bool]:
    """Rank how much the reading goes against the value's looks: in size, origin and plane.

    A length should be about the true distance. Angles are usually from Earth, and are likely to be
    ecliptic if they could lie within the zodiac.
    """
    value = reading.value
    if value.length_unit:
        ratio = lengths(value.vector()).item() / reading.distance_km
        return abs(math.log(ratio)) if ratio else math.inf, False, False
    sizes = zip(value.numbers, value.roles, value.units, strict=True)
    across = [abs(n.size) * unit.factor for n, role, unit in sizes if role is Role.ACROSS]
    is_in_zodiac = all(degrees < ZODIAC_DEG for degrees in across)
    suits = reading.plane is Plane.HORIZON or (reading.plane is Plane.ECLIPTIC) == is_in_zodiac
    return 0.0, not reading.view.is_from_earth, not suits
