"""Trying causes in sets, to find the accounts that leave least of a model unexplained."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.convention import Convention, Light, Origin
from ..measuring import detection
from .causes import Account, Cause
from .causes.conventions import OfConvention, departures
from .evidence import Evidence

MOST_ROUNDS = 4
# How many of the best accounts are built on in a round, and conventions kept for each.
ACCOUNTS_KEPT, CONVENTIONS_KEPT = 2, 4
# A further cause must cut the bodies' errors by this factor, on average, and so must each number
# that is fitted for it.
WORTH_A_CAUSE, WORTH_A_NUMBER = 1.15, 1.1
# Beyond this relative error a bug can hide a convention, and a convention the bug.
GROSS = 0.02
# With fewer independent numbers in the data for each one that is fitted, anything can be matched.
DATA_A_NUMBER = 3
# With fewer than this in all, a fitted number soaks up the model's own error too.
SCARCE_DATA = 10


@dataclass(frozen=True)
class Trial:
    """An account, and each body's RMS error under it."""

    account: Account
    rms_km: tuple[float, ...]
    #: An error below this is no merit of the account.
    by_chance_km: float = 0.0

    @property
    def causes(self) -> tuple[Cause, ...]:
        """Those of the account."""
        return self.account.causes

    @property
    def error(self) -> float:
        """The geometric mean, so that Mercury counts as much as Pluto."""
        return math.exp(min(700.0, sum(map(math.log, self.rms_km)) / len(self.rms_km)))

    @property
    def cost(self) -> float:
        """The error, with a handicap for each cause."""
        numbers = sum(cause.fitted_numbers for cause in self.causes)
        error = max(self.error, self.by_chance_km)
        return error * WORTH_A_CAUSE ** len(self.causes) * WORTH_A_NUMBER**numbers


class Search:
    """Every account that has been tried on these bodies."""

    def __init__(
        self,
        bodies: Sequence[Evidence],
        start: Account,
        kinds: Sequence[type[Cause]],
        free: Sequence[str] = detection.FIELDS,
        exact: float = 0.0,
    ) -> None:
        """`free` has the convention's fields to search. Relative errors below `exact` are equal."""
        self.bodies, self.start, self.kinds, self.free = bodies, start, kinds, free
        self.floors = [exact * body.size_km for body in bodies]
        self.trials: dict[tuple[Cause, ...], Trial] = {}
        self._frames: detection.FrameCache = {}
        self._most_fitted = max(1.0, sum(map(_independent_numbers, bodies)) / DATA_A_NUMBER)
        self.has_scarce_data = is_scarce(bodies) and start.rows is None

    def run(self) -> Trial:
        """The best account. Each round adds a cause, or a whole convention, to the best so far."""
        built_on: set[tuple[Cause, ...]] = set()
        best = self.trial(self.start)
        for _ in range(MOST_ROUNDS):
            leaders = [t for t in self.ranked()[:ACCOUNTS_KEPT] if t.causes not in built_on]
            for leader in leaders if best.causes != self.start.causes or not built_on else ():
                built_on.add(leader.causes)
                self._build_on(leader)
            best = self.ranked()[0]
            if best.causes in built_on and (not best.causes or self._is_exact(best)):
                break
        return self._pruned(best)

    def ranked(self) -> list[Trial]:
        """The best first."""
        return sorted(self.trials.values(), key=lambda trial: trial.cost)

    def trial(self, account: Account) -> Trial:
        """The errors under an account."""
        fitted = sum(cause.fitted_numbers for cause in account.causes)
        if fitted > self._most_fitted:
            return Trial(account, (math.inf,) * len(self.bodies))
        if account.causes not in self.trials:
            errors = (
                max(b.rms_km(account), f) for b, f in zip(self.bodies, self.floors, strict=True)
            )
            is_soft = fitted and self.has_scarce_data
            by_chance_km = min(body.limit_km for body in self.bodies) if is_soft else 0.0
            self.trials[account.causes] = Trial(account, tuple(errors), by_chance_km)
        return self.trials[account.causes]

    def refitted(self, account: Account) -> Trial:
        """The same, after each cause has fitted its numbers again beside the others."""
        trial = self.trial(account)
        for cause in account.causes:
            others = trial.account.minus(cause)
            again = self.trial(others.plus(cause.refitted(self.bodies, others)))
            trial = again if again.error < trial.error else trial
        return trial

    def _build_on(self, leader: Trial) -> None:
        if self._is_exact(leader) and leader.causes:
            return
        for account in self._conventions(leader.account, self.free, CONVENTIONS_KEPT):
            self.refitted(account)
        slots = {cause.slot for cause in leader.causes}
        added = [
            self.trial(leader.account.plus(cause))
            for kind in self.kinds
            if kind.slot not in slots
            for cause in kind.forms(self.bodies, leader.account)
        ]
        for trial in sorted(added, key=lambda trial: trial.cost)[:ACCOUNTS_KEPT]:
            self.refitted(trial.account)
        if self._relative(self.ranked()[0]) > GROSS and leader.causes == self.start.causes:
            free = [name for name in self.free if name != "light"]
            for trial in added:
                for account in self._conventions(trial.account, free, 1, coarse=True):
                    self.trial(account)

    def _conventions(
        self, account: Account, free: Sequence[str], most: int, coarse: bool = False
    ) -> Iterator[Account]:
        """The account under the likeliest conventions, as `report --detect` would find them."""
        plain = account.minus(*(c for c in account.causes if isinstance(c, OfConvention)))
        taken = {cause.slot for cause in plain.causes}
        free = [name for name in free if {"km_per_unit": "length"}.get(name, name) not in taken]
        bodies = {body.body: body for body in self.bodies}

        def predict(body: str, _: np.ndarray, seen_so: Convention) -> np.ndarray:
            return bodies[body].predicted_km(plain, seen_so)

        try:
            samples = {b.body: detection.Sample(b.jd, b.as_given(plain)) for b in self.bodies}
        except ValueError:
            return
        space = detection.Space(self.bodies[0].gives, account.declared, free, coarse)
        for found in detection.trials(samples, predict, space, self._frames)[:most]:
            seen = found.convention
            if seen.origin is not Origin.EARTH and seen.light is Light.APPARENT:
                seen = replace(seen, light=Light.ASTROMETRIC)  # the Sun hardly moves
            yield plain.plus(*departures(seen, account.declared))

    def _pruned(self, best: Trial) -> Trial:
        """Without any cause that the others have made idle."""
        for cause in best.causes:
            if cause not in self.start.causes:
                fewer = self.refitted(best.account.minus(cause))
                if fewer.cost < best.cost:
                    return self._pruned(fewer)
        return best

    def _relative(self, trial: Trial) -> float:
        return float(
            np.median([km / b.size_km for km, b in zip(trial.rms_km, self.bodies, strict=True)])
        )

    def _is_exact(self, trial: Trial) -> bool:
        return all(
            km <= max(floor, 0.01) for km, floor in zip(trial.rms_km, self.floors, strict=True)
        )


def is_scarce(bodies: Sequence[Evidence]) -> bool:
    """Whether the dates are so few, or so close, that a fitted number proves little."""
    return sum(map(_independent_numbers, bodies)) < SCARCE_DATA


def _independent_numbers(body: Evidence) -> float:
    """Dates within an eighth of an orbit of each other say little more than one of them."""
    places = min(len(body.jd), 1 + 8 * float(np.ptp(body.jd)) / body.period_days)
    return places * (3 if body.gives.has_distance else 2)
