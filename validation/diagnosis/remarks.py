"""Remarks: what is no mistake, and what is left unexplained."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from kepler.columns import Row
from kepler.constants import DAYS_PER_YEAR, Array

from ..core.bodies import PLANETS, label
from ..core.convention import Origin
from ..core.dates import format_date
from ..core.wording import counted, figure, listing
from ..measuring.metrics import orbit_frame_errors
from .causes import Account
from .causes.conventions import BarycentricOrigin
from .evidence import Evidence
from .limits import has_long_term_means, has_speed
from .rules import COLLAPSE_OF_FEW, FAR_WORSE, LONG_ARC, RIVAL

_DIRECTIONS = ("towards and away from the Sun", "along the track", "across the track")
# A shape describes an error if it takes this share of its square away.
TELLING_SHARE = 0.5


class Kind(Enum):
    """What an error that remains comes from."""

    FORM = auto()
    OSCULATING = auto()
    LONG_TERM_MEANS = auto()
    NO_PERIOD = auto()
    UNEXPLAINED = auto()


@dataclass(frozen=True)
class Leftover:
    """One body after all findings are mended."""

    evidence: Evidence
    account: Account
    row: Row | None = None
    osculating_jd: float | None = None

    @cached_property
    def rms_km(self) -> float:
        """Its error."""
        return self.evidence.rms_km(self.account, self.row)

    @cached_property
    def with_period_km(self) -> float:
        """Its error if it had a period, where a planet's row has none."""
        body, row = self.evidence, self.row
        if not row or has_speed(row) or body.body not in PLANETS:
            return self.rms_km
        return body.rms_km(self.account, {**row, "period_days": body.period_days})

    @property
    def wants_period(self) -> bool:
        """Whether one would help."""
        return self.with_period_km < self.rms_km / RIVAL

    @property
    def kind(self) -> Kind:
        """Only an error far beyond that of the form can be unexplained."""
        body = self.evidence
        is_large = self.rms_km > FAR_WORSE * body.limit_km
        # A planet's limit is that of mean elements; a small body's allows for its drift.
        has_drifted = self.rms_km > body.limit_km if body.body in PLANETS else not is_large
        if self.osculating_jd is not None and has_drifted:
            return Kind.OSCULATING
        if is_large:
            is_drift = self.rms_km > COLLAPSE_OF_FEW * self.with_period_km
            return Kind.NO_PERIOD if is_drift else Kind.UNEXPLAINED
        if self.row and has_long_term_means(body.body, self.row):
            return Kind.LONG_TERM_MEANS
        return Kind.FORM

    @property
    def is_unexplained(self) -> bool:
        """Whether its error is large, for no reason that a remark can give."""
        return self.kind is Kind.UNEXPLAINED


def remarks_on(leftovers: Sequence[Leftover], is_engine: bool) -> list[str]:
    """A sentence for each kind of thing that remains, with the bodies in order from the Sun."""
    leftovers = sorted(leftovers, key=lambda left: left.evidence.size_km)
    groups: dict[tuple[Kind, bool], list[Leftover]] = {}
    for left in leftovers:
        has_form = left.kind is not Kind.FORM or left.evidence.row is not None
        groups.setdefault((left.kind, has_form), []).append(left)
    remarks = [f"{_verdict(one, is_engine)}. RMS error: {_errors(one)}." for one in groups.values()]
    remarks += [
        _describe(left) for left in leftovers if left.is_unexplained and len(left.evidence.jd) > 3
    ]
    return remarks + list(_on_missing_period(leftovers)) + list(_on_barycentre(leftovers))


def on_few_dates(bodies: Mapping[str, Evidence]) -> list[str]:
    """What a short span cannot tell, and which dates would."""
    fastest = min(bodies.values(), key=lambda body: body.period_days)
    if np.ptp(fastest.jd) > LONG_ARC * fastest.period_days and len(fastest.jd) > 3:
        return []
    dates = counted(len(fastest.jd), "date")
    return [
        f"{dates.capitalize()} can prove a frame, an origin, axes or a unit, but cannot tell a "
        "clock, a wrong number and a bug apart. Twenty dates spread over twenty years or more "
        "would, best of Mercury and Mars."
    ]


def _verdict(group: Sequence[Leftover], is_engine: bool) -> str:
    match group[0].kind:
        case Kind.UNEXPLAINED:
            return "No cause that was tried explains this large error"
        case Kind.NO_PERIOD:
            return "This large error comes from the want of a period"
        case Kind.LONG_TERM_MEANS:
            return (
                "These are long-term mean elements, as in Meeus's book, which leave out the "
                "giants' slow swings. That is no mistake; JPL's Table 1 is made for 1800 to 2050"
            )
        case Kind.OSCULATING if is_engine:
            return (
                "What remains grows away from one date, as with osculating elements, and is no "
                "mistake. `kepler fit` makes elements for a long span"
            )
        case Kind.OSCULATING:
            epochs = sorted({left.osculating_jd for left in group if left.osculating_jd})
            dates = " to ".join(dict.fromkeys(map(format_date, (epochs[0], epochs[-1]))))
            return (
                f"These are osculating elements, true around {dates} and drifting from there, "
                "which is no mistake. Fetch fresh ones for your dates, or use `kepler fit` for a "
                "long span"
            )
    if group[0].evidence.row is None:
        return "What remains is no more than a simple model's error, and has no known cause"
    cost = "is the cost of its simple form" if is_engine else "is the limit of the model's form"
    return f"What remains {cost}, and no mistake"


def _errors(group: Sequence[Leftover]) -> str:
    return listing(f"{label(left.evidence.body)} {figure(left.rms_km)} km" for left in group)


def _on_missing_period(leftovers: Sequence[Leftover]) -> Iterator[str]:
    gains = [
        f"{label(left.evidence.body)} {left.evidence.period_days:.7g} d "
        f"({figure(left.with_period_km)} km)"
        for left in leftovers
        if left.wants_period
    ]
    if gains:
        yield (
            "There is no period, so Kepler's third law supplies one, which drifts. Adding the "
            f"period would cut the RMS error: {listing(gains)}."
        )


def _on_barycentre(leftovers: Sequence[Leftover]) -> Iterator[str]:
    nearer = [
        label(left.evidence.body)
        for left in leftovers
        if left.evidence.body in PLANETS[-3:]
        and left.row
        and left.account.convention.origin is Origin.SUN
        if left.evidence.rms_km(left.account.plus(BarycentricOrigin(Origin.BARYCENTRE)), left.row)
        < left.rms_km / 2
    ]
    if nearer:
        yield (
            f"{listing(nearer)}: the elements fit positions from the solar system's barycentre "
            "better than from the Sun, as JPL's do for the outer planets. There is nothing to mend."
        )


def _describe(left: Leftover) -> str:
    """In which direction the error lies, and how it changes."""
    body, account = left.evidence, left.account
    try:
        model, true = body.both_km(account, left.row)
        with np.errstate(all="ignore"):
            parts = np.nan_to_num(orbit_frame_errors(model, true, true + body.velocity(account)))
    except ValueError:
        return f"{label(body.body)}'s error could not be described."
    if not body.gives.has_distance:
        parts[0] = 0.0
    main = int(np.argmax(np.sum(parts**2, axis=1)))
    shape = _shape(body.jd, parts[main], body.period_days)
    return f"{label(body.body)}'s error is mostly {_DIRECTIONS[main]}, and {shape}."


def _shape(jd: Array, error: Array, period_days: float) -> str:
    total, days = float(error @ error) + 1e-30, jd - jd.mean()
    if len(error) * error.mean() ** 2 > (1 + TELLING_SHARE) / 2 * total:
        return "steady"
    slope, offset = np.polyfit(days, error, 1)
    if np.sum((error - slope * days - offset) ** 2) < (1 - TELLING_SHARE) * total:
        return f"drifting by {figure(abs(slope) * DAYS_PER_YEAR)} km a year"
    every = max(1, len(jd) // 400)
    days, wave = days[::every], (error - error.mean())[::every]
    cycles = np.arange(1, min(3.5 * np.ptp(jd) / period_days + 10, 4000), 0.25) / np.ptp(jd)
    power = np.abs(np.exp(2j * np.pi * np.outer(cycles, days)) @ wave) ** 2 * 2 / len(wave)
    if power.max() < TELLING_SHARE / 2 * (wave @ wave):
        return "without a clear pattern"
    period = 1 / cycles[np.argmax(power >= 0.98 * power.max())]
    orbits = f" ({figure(period / period_days, 2)} of its orbit)"
    return f"periodic, every {figure(period)} days{orbits}"
