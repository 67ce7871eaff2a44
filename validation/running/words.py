"""The words that a call may use for the body and the time, and their values."""

from collections.abc import Callable, Collection
from functools import lru_cache

import numpy as np

from kepler.constants import DAYS_PER_CENTURY, DAYS_PER_YEAR, J2000_JD, SECONDS_PER_DAY, Array

from ..core.bodies import label
from ..core.clocks import UNIX_ZERO_JD, tdb_to_civil
from ..core.errors import InputError
from ..core.wording import quoted


@lru_cache(maxsize=1000)
def _civil_milliseconds(jd: bytes) -> Array:
    """Convert to milliseconds since 1970 in UTC. Cached, as each body gets the same dates."""
    return np.rint(1000 * SECONDS_PER_DAY * (tdb_to_civil(np.frombuffer(jd)) - UNIX_ZERO_JD))


#: Each word's values, from Julian dates in TDB. `date` counts milliseconds since 1970 in UTC;
#: each language makes its own kind of date from that.
TIME_WORDS: dict[str, Callable[[Array], Array]] = {
    "jd": lambda jd: jd,
    "days": lambda jd: jd - J2000_JD,
    "centuries": lambda jd: (jd - J2000_JD) / DAYS_PER_CENTURY,
    "year": lambda jd: 2000 + (jd - J2000_JD) / DAYS_PER_YEAR,
    "date": lambda jd: _civil_milliseconds(jd.tobytes()),
}
BODY_WORDS: dict[str, Callable[[str], str]] = {"body": str, "Body": label}
WORDS_HELP = (
    "A call may use body (mars) or Body (Mars), and jd, days or centuries (since J2000), year "
    "or date."
)


def words_among(names: Collection[str], text: str) -> list[str]:
    """Pick our words, such as `body` and `jd`, from a call's names. One must be for the time."""
    if not any(word in names for word in TIME_WORDS):
        raise InputError(f"The call {quoted(text, 200)} has no time in it. {WORDS_HELP}")
    return [word for word in (*BODY_WORDS, *TIME_WORDS) if word in names]


def body_values(words: Collection[str], body: str) -> dict[str, str]:
    """Spell the body for each word that stands for it: {"body": "mars", "Body": "Mars"}."""
    return {word: spell(body) for word, spell in BODY_WORDS.items() if word in words}


def time_values(words: Collection[str], jd: Array) -> dict[str, Array]:
    """Convert the dates for each of the words that stands for the time."""
    return {word: count(jd) for word, count in TIME_WORDS.items() if word in words}
