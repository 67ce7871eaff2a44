"""Budgets such as mars=150000km: limits on the maximum error that need no baseline."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from kepler import AU_KM

from .bodies import find_body, label, parse_pair
from .errors import InputError, did_you_mean
from .wording import listing, quoted

# For each unit of a budget: the unit of the metric that it limits, and its size in that unit.
_UNITS = {"km": ("km", 1.0), "au": ("km", AU_KM), "%": ("percent", 1.0)}
_UNITS |= {"arcsec": ("arcsec", 1.0), "arcmin": ("arcsec", 60.0), "deg": ("arcsec", 3600.0)}
_UNITS_OF_MARKS = str.maketrans({"°": "deg", "′": "arcmin", "″": "arcsec"})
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

    def limited(self, measured: Mapping[str, Collection[str]], model: str) -> dict[str, list[str]]:
        """Pick the metrics that it limits from those that are measured, both by body or pair.

        "all" covers the Sun and the Moon only if there is nothing else. To cover none is an error.
        """
        named = [self.subject] if self.subject in measured else []
        if self.subject == "all":
            named = [name for name in measured if name not in ("moon", "sun")] or list(measured)
        found = {name: own for name in named if (own := self._among(measured[name]))}
        if not found:
            raise InputError(f"The budget {quoted(self.text)} {self._why_not(measured, model)}")
        return found

    def _among(self, measured: Collection[str]) -> list[str]:
        """A plain angle limits longitude and latitude or, without either, the angle on the sky."""
        own = [metric for metric in self.metrics if metric in measured]
        is_plain_angle = self.metrics == ("longitude_arcsec", "latitude_arcsec")
        return own or (["sky_arcsec"] if is_plain_angle and "sky_arcsec" in measured else [])

    def _why_not(self, measured: Collection[str], model: str) -> str:
        """Finish the sentence "The budget ...", for one that covers nothing that is measured."""
        if self.subject not in (*measured, "all"):
            hint = " Did you mean 'emb'?" if self.subject == "earth" and "emb" in measured else ""
            return (
                f"is for {label(self.subject)}, which was not measured in {model}."
                f"{hint or did_you_mean(self.subject, list(measured))} Measured were "
                f"{listing(measured)}."
            )
        return (
            f"is for {self.metrics[0]}, which was not measured there in {model}. A pair takes km, "
            "au or %, and a body km, au or an angle. Lengths need a model with distances, and the "
            "angle on the sky one that has an Earth and is not flat."
        )


def parse_amount(text: str) -> tuple[float, str] | None:
    """Convert a text such as "2arcmin" to a size in km, arcsec or percent: (120.0, "arcsec")."""
    text = text.strip().lower().replace("_", "").translate(_UNITS_OF_MARKS)
    match = _AMOUNT.fullmatch(text.replace(",", "") if _THOUSANDS_OF_KM.fullmatch(text) else text)
    if not match:
        return None
    number, written_unit = match.groups()
    is_number = re.match(r"\.?\d", number) and len(number) <= _LONGEST_NUMBER
    if not is_number or written_unit not in _UNITS:
        return None
    unit, factor = _UNITS[written_unit]
    return float(number) * factor, unit


def parse_budgets(texts: Sequence[str], bodies: Sequence[str]) -> list[Budget]:
    """Read each of the budgets once."""
    return [parse_budget(text, bodies) for text in dict.fromkeys(texts)]


def with_budgeted(pairs: Sequence[str], budgets: Sequence[Budget]) -> list[str]:
    """Add the pairs that the budgets name."""
    return list(dict.fromkeys([*pairs, *(budget.subject for budget in budgets if budget.is_pair)]))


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
