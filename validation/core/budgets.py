"""Budgets such as mars=150000km: limits on the maximum error that need no baseline."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from kepler import AU_KM

from .bodies import find_body, parse_pair
from .errors import InputError
from .wording import listing, quoted

# For each unit of a budget: the unit of the metric that it limits, and its size in that unit.
_UNITS = {"km": ("km", 1.0), "au": ("km", AU_KM), "%": ("percent", 1.0)}
_UNITS |= {"arcsec": ("arcsec", 1.0), "arcmin": ("arcsec", 60.0), "deg": ("arcsec", 3600.0)}
# An angle limits the direction from the Sun, as in JPL's and ERFA's own tables of accuracy.
_USUAL_PARTS = {"km": ["position"], "arcsec": ["longitude", "latitude"], "percent": ["error"]}
_AMOUNT = re.compile(r"(\d*(?:\.\d*)?(?:e[+-]?\d\d?)?) ?(%|[a-z]+)")
# Any other comma may be a decimal one, and to drop that would make a limit far too loose.
_THOUSANDS_OF_KM = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)? ?km")
# Keeps out numbers so long that they overflow to infinity, which is no limit.
_LONGEST_NUMBER = 40
_PART = re.compile(r"(.+)\.(position|longitude|latitude|range|sky)")


@dataclass(frozen=True)
class Budget:
    """The most that the error of a body, a pair or "all" may reach."""

    text: str
    subject: str
    is_pair: bool
    metrics: tuple[str, ...]
    limit: float


def parse_amount(text: str) -> tuple[float, str] | None:
    """Convert a text such as "2arcmin" to a size in km, arcsec or percent: (120.0, "arcsec")."""
    text = text.strip().lower().replace("_", "")
    match = _AMOUNT.fullmatch(text.replace(",", "") if _THOUSANDS_OF_KM.fullmatch(text) else text)
    if not match:
        return None
    number, written_unit = match.groups()
    is_number = re.match(r"\.?\d", number) and len(number) <= _LONGEST_NUMBER
    if not is_number or written_unit not in _UNITS:
        return None
    unit, factor = _UNITS[written_unit]
    return float(number) * factor, unit


def parse_budget(text: str, bodies: Sequence[str]) -> Budget:
    """Read a budget such as "mars=150000km", "earth-mars=1%", "all=0.1au" or "mars.sky=4arcmin".

    `bodies` are the model's. They tell a name with a hyphen from a pair.
    """
    name, _, amount = text.rpartition("=")
    if not name.strip() or not (parsed := parse_amount(amount)):
        raise InputError(
            f"{quoted(text)} is not a budget. Write a body, a pair or all, then a limit in "
            f"{listing(_UNITS, 'or')}: like mars=150000km or earth-mars=0.5%, with a point for "
            "decimals."
        )
    limit, unit = parsed
    with_part = _PART.fullmatch(name.strip().lower())
    name, part = with_part.groups() if with_part else (name, None)
    subject = find_body(name, bodies)
    # "earth-moon" is also a name of the EMB.
    is_earth_and_moon = subject == "emb" and "-" in name and "moon" in bodies
    is_pair = subject not in bodies and ("-" in subject or is_earth_and_moon)
    if is_pair:
        subject = "-".join(parse_pair(name, bodies))
    usual_parts = ["error"] if is_pair else _USUAL_PARTS[unit]
    parts = [part] if part else usual_parts
    return Budget(text, subject, is_pair, tuple(f"{part}_{unit}" for part in parts), limit)
