"""Whether dates lie close enough together to follow an orbit.

Mars is in the same place in Earth's sky every 780 days, so dates that far apart can miss every
peak of an error. What holds on such dates says nothing of the days between them.
"""

from collections.abc import Iterable
from functools import cache

from kepler import builtin

from ..core.bodies import MOON_PERIOD_DAYS

DATES_AN_ORBIT = 12


def follows_orbits(gap_days: float, bodies: Iterable[str]) -> bool:
    """Whether dates so far apart meet each of the bodies DATES_AN_ORBIT times an orbit."""
    return gap_days * DATES_AN_ORBIT <= min(map(_period_days, bodies))


@cache
def _period_days(body: str) -> float:
    """A planet's or the Moon's period. Any other body is taken to be as quick as Earth."""
    planets = builtin("jpl-1800-2050").elements
    return MOON_PERIOD_DAYS if body == "moon" else planets.get(body, planets["emb"]).period_days
