"""Whether a body's error is more than expected, once an account of it is given.

The expected error is what a correct model of the same kind has: that of the published tables, with
whatever rounded output and looking from Earth add to it.
"""

import math
from collections.abc import Iterable
from contextlib import suppress

from kepler.columns import Row
from kepler.constants import SECONDS_PER_DAY

from ..core.bodies import PLANETS
from ..core.convention import Origin
from .causes import Account
from .columns import row_key
from .osculating import osculating_epoch
from .track import Track

# An error this many times the expected one needs a cause.
FAR_WORSE = 3.0
# The rest are shares of an orbit's size. Any engine's elements lie this near to published ones.
OTHER_ELEMENTS = 0.01
# No further term, such as those of Table 2b, moves a planet this far.
LARGEST_TERM = 0.05
# An engine agrees with its own elements this well, whatever its solver's tolerance,
EXACT = 3e-6
# and no account of it is the better for getting below this.
FINEST = 1e-6
# A clock that is cut to the minute, or takes UTC for TDB, is off by up to this.
COARSE_CLOCK_DAYS = 75 / SECONDS_PER_DAY
# Elements reproduce an engine if they leave this share of the error that they are to explain.
NEXT_TO_NOTHING = 1 / 30


def error_km(track: Track, account: Account) -> float:
    """The RMS error that the account leaves, as far as that can tell two accounts apart."""
    floor_km = 0.0 if account.rows is None else FINEST * track.size_km
    return max(account.rms_km(track), floor_km)


def expected_km(track: Track, account: Account, row: Row | None = None) -> float:
    """The RMS error that the body has through no mistake. `row` is an engine's own elements."""
    parts = [track.expected_km(row or account.row(track)), rounding_km(track, account)]
    if account.convention.origin is Origin.EARTH and track.body not in ("sun", "moon"):
        with suppress(ValueError):  # the reference may have no Earth
            parts.append(track.expected_km(None, "earth"))
    return math.hypot(*parts)


def rounding_km(track: Track, account: Account) -> float:
    """The part of the expected error which comes of rounded output."""
    if track.gives.has_angles:
        return track.rounding_km
    unit = account.output_of(track.body).convention.km_per_unit / account.declared.km_per_unit
    return track.rounding_km * unit / account.output_of(track.body).scale


def noise_km(track: Track, account: Account) -> float:
    """What an engine may differ by from its own elements, through a coarse clock or rounding."""
    clock_km = math.tau * track.size_km / track.period_days * COARSE_CLOCK_DAYS
    return max(clock_km, FAR_WORSE * rounding_km(track, account))


def is_worse_than_expected(track: Track, account: Account) -> bool:
    """Whether there is something to explain."""
    return account.rms_km(track) > expected_km(track, account)


def is_as_expected(track: Track, account: Account) -> bool:
    """Whether the account leaves too little to need a further cause."""
    allowed_km = FAR_WORSE * expected_km(track, account)
    if account.rows is not None:
        allowed_km = max(allowed_km, OTHER_ELEMENTS * track.size_km)
    if account.rms_km(track) <= allowed_km:
        return True
    return track.body in PLANETS and osculating_epoch(track, account) is not None


def is_exact(track: Track, account: Account) -> bool:
    """Whether the account leaves as little as only an engine's own elements and method do."""
    return account.rms_km(track) <= EXACT * track.size_km


def has_gap(track: Track, account: Account) -> bool:
    """Whether an engine is measurably elsewhere than its rows, and the causes, would put it."""
    rows = account.rows or {}
    slight_km = NEXT_TO_NOTHING * expected_km(track, account, rows[row_key(track.body, rows)])
    return account.rms_km(track) > max(slight_km, EXACT * track.size_km, noise_km(track, account))


def most(votes: Iterable[bool]) -> bool:
    """Whether more than half are true."""
    cast = list(votes)
    return 2 * sum(cast) > len(cast)
