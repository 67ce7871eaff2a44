"""Budgets such as mars=150000km: limits on the maximum error that need no baseline."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from kepler import AU_KM

from ..core.bodies import find_body, label, parse_pair
from ..core.convention import Origin
from ..core.errors import InputError, did_you_mean
from ..core.wording import listing, quoted
from ..measuring.report import ModelResult
from .result import Comparison

# For each unit of a budget: the unit of the metric that it limits, and its size in that unit.
_UNITS = {"km": ("km", 1.0), "au": ("km", AU_KM), "%": ("percent", 1.0)}
_UNITS |= {"arcsec": ("arcsec", 1.0), "arcmin": ("arcsec", 60.0), "deg": ("arcsec", 3600.0)}
# An angle limits the direction from the Sun, as in JPL's and ERFA's own tables of accuracy.
_USUAL_PARTS = {"km": ["position"], "arcsec": ["longitude", "latitude"], "percent": ["error"]}
_AMOUNT = re.compile(r"((?:\d{1,3}(?:,\d{3})+|\d*)\.?\d*(?:e[+-]?\d\d?)?) ?(%|[a-z]+)")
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
    match = _AMOUNT.fullmatch(text.strip().lower().replace("_", ""))
    if not match:
        return None
    number, written_unit = match.groups()
    is_number = re.match(r"\.?\d", number) and len(number) <= _LONGEST_NUMBER
    if not is_number or written_unit not in _UNITS:
        return None
    unit, factor = _UNITS[written_unit]
    return float(number.replace(",", "")) * factor, unit


def parse_budget(text: str, bodies: Sequence[str]) -> Budget:
    """Read a budget such as "mars=150000km", "earth-mars=1%", "all=0.1au" or "mars.sky=4arcmin".

    `bodies` are the model's. They tell a name with a hyphen from a pair.
    """
    name, _, amount = text.rpartition("=")
    if not name.strip() or not (parsed := parse_amount(amount)):
        raise InputError(
            f"{quoted(text)} is not a budget. Write a body, a pair or all, then a limit in "
            f"{listing(_UNITS, 'or')}: like mars=150000km or earth-mars=1%."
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


def compare_budgets(budgets: Sequence[Budget], now: ModelResult) -> list[Comparison]:
    """One comparison for each body or pair that each budget covers. Covering none is an error."""
    return [comparison for budget in budgets for comparison in _compare(budget, now)]


def _compare(budget: Budget, now: ModelResult) -> Iterator[Comparison]:
    measured = now.summaries()
    named = _all_of(measured) if budget.subject == "all" else [budget.subject]
    subjects = [s for s in named if s in measured and _metrics(budget, measured[s])]
    if not subjects:
        raise InputError(f"The budget {quoted(budget.text)} {_why_not(budget, list(measured))}")
    for subject in subjects:
        summaries = measured[subject]
        metric = max(_metrics(budget, summaries), key=lambda name: summaries[name].max)
        worst = summaries[metric]
        yield Comparison(
            against="budget",
            subject=subject,
            metric=metric,
            statistic="max",
            status="ok" if worst.max <= budget.limit else "over",
            before=budget.limit,
            after=worst.max,
            worst_date=worst.worst_date,
            budget=budget.text,
            seen_from=_seen_from(subject, metric, now),
        )


def _seen_from(subject: str, metric: str, now: ModelResult) -> str | None:
    """From where an angle is seen, in words; None for a length."""
    if not metric.endswith("_arcsec"):
        return None
    is_on_the_sky = metric == "sky_arcsec" or subject == "moon"
    return (Origin.EARTH if is_on_the_sky else now.convention.origin).in_words


def _all_of(measured: Collection[str]) -> list[str]:
    """What "all" covers: every body and pair, but the Sun and the Moon only if nothing else."""
    return [subject for subject in measured if subject not in ("moon", "sun")] or list(measured)


def _metrics(budget: Budget, measured: Collection[str]) -> list[str]:
    """The measured metrics that a budget limits.

    A plain angle limits the longitude and latitude or, if neither was measured, that on the sky.
    """
    own = [metric for metric in budget.metrics if metric in measured]
    is_plain_angle = len(budget.metrics) > 1
    return own or (["sky_arcsec"] if is_plain_angle and "sky_arcsec" in measured else [])


def _why_not(budget: Budget, measured: list[str]) -> str:
    """Finish the sentence "The budget ...", for one that covers nothing that was measured."""
    if budget.subject not in (*measured, "all"):
        hint = " Did you mean 'emb'?" if budget.subject == "earth" and "emb" in measured else ""
        return (
            f"is for {label(budget.subject)}, which was not measured."
            f"{hint or did_you_mean(budget.subject, measured)} Measured were {listing(measured)}."
        )
    return (
        f"is for {budget.metrics[0]}, which was not measured there. A pair takes km, au or %, and "
        "a body km, au or an angle. Lengths need a model with distances, and the angle on the sky "
        "one that has an Earth and is not flat."
    )
