"""Budgets such as mars=150000km: limits on the maximum error that need no baseline."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from kepler import AU_KM

from ..core.bodies import find_body, label, parse_pair
from ..core.errors import InputError, did_you_mean
from ..core.wording import listing, quoted
from ..measuring.report import ModelResult
from .result import Comparison

# Each unit: the unit of the metric that it limits, and its size in that.
_UNITS = {"km": ("km", 1.0), "au": ("km", AU_KM), "%": ("percent", 1.0)}
_UNITS |= {"arcsec": ("arcsec", 1.0), "arcmin": ("arcsec", 60.0), "deg": ("arcsec", 3600.0)}
# An angle limits the direction from the Sun, as in JPL's and ERFA's own tables of accuracy.
_USUAL_PARTS = {"km": ["position"], "arcsec": ["longitude", "latitude"], "percent": ["error"]}
_AMOUNT = re.compile(r"((?:\d{1,3}(?:,\d{3})+|\d*)\.?\d*(?:e[+-]?\d\d?)?) ?(%|[a-z]+)")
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
    """The size and its unit (km, arcsec or percent) of a text such as "0.1au"."""
    match = _AMOUNT.fullmatch(text.strip().lower().replace("_", ""))
    if (
        not match
        or match[2] not in _UNITS
        or not re.match(r"\.?\d", match[1])
        or len(match[1]) > 40
    ):
        return None
    unit, factor = _UNITS[match[2]]
    return float(match[1].replace(",", "")) * factor, unit


def parse_budget(text: str, bodies: Sequence[str]) -> Budget:
    """From "mars=150000km", "earth-mars=1%", "all=0.1au" or "mars.sky=4arcmin"."""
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
    is_earth_and_moon = subject == "emb" and "-" in name and "moon" in bodies
    is_pair = subject not in bodies and ("-" in subject or is_earth_and_moon)
    if is_pair:
        subject = "-".join(parse_pair(name, bodies))
    parts = [part] if part else ["error"] if is_pair else _USUAL_PARTS[unit]
    return Budget(text, subject, is_pair, tuple(f"{part}_{unit}" for part in parts), limit)


def compare_budget(budget: Budget, now: ModelResult) -> Iterator[Comparison]:
    """One comparison for each body or pair that the budget covers. Covering none is an error."""
    measured = now.summaries()
    named = _all_of(measured) if budget.subject == "all" else [budget.subject]
    subjects = [s for s in named if s in measured and _metrics(budget, measured[s])]
    if not subjects:
        raise InputError(f"The budget {quoted(budget.text)} {_why_not(budget, list(measured))}")
    for subject in subjects:
        metric = max(
            _metrics(budget, measured[subject]), key=lambda name: measured[subject][name].max
        )
        summary = measured[subject][metric]
        yield Comparison(
            "budget",
            subject,
            metric,
            "max",
            "ok" if summary.max <= budget.limit else "over",
            budget.limit,
            summary.max,
            summary.worst_date,
        )


def _all_of(measured: Collection[str]) -> list[str]:
    """Every body and pair; the Sun and the Moon only where there is nothing else."""
    return [subject for subject in measured if subject not in ("moon", "sun")] or list(measured)


def _metrics(budget: Budget, measured: Collection[str]) -> list[str]:
    """Where no longitude or latitude was measured, a plain angle limits that on the sky."""
    own = [metric for metric in budget.metrics if metric in measured]
    is_plain_angle = len(budget.metrics) > 1
    return own or (["sky_arcsec"] if is_plain_angle and "sky_arcsec" in measured else [])


def _why_not(budget: Budget, measured: list[str]) -> str:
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
