"""Trying causes in sets, to find the account that leaves least of a model unexplained."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kepler.constants import Array

from ...core.convention import Convention
from ...core.rotations import FrameCache
from ...loading import detection
from ..causes import Account, Cause, Causes, Fitted, are_alike
from ..causes.output.conventions import as_declared, open_fields, speaking
from ..expected import FINEST, error_km, expected_km
from ..proposal import Proposal
from ..track import Track

MOST_ROUNDS = 4
# So many of the best accounts are built on in a round; so many conventions may be rivals.
ACCOUNTS_KEPT, CONVENTIONS_KEPT = 2, 4
# A further cause must cut the bodies' errors by this factor, on average, and so must each number
# that is fitted for it.
WORTH_A_CAUSE, WORTH_A_NUMBER = 1.15, 1.1
# An account whose error is within this factor of the best one's does about as well.
RIVAL = 1.5
# Beyond this relative error a bug can hide a convention, and a convention the bug.
GROSS = 0.02
# With fewer independent numbers in the data than this, a fitted number soaks up any error.
SCARCE_DATA = 10


@dataclass(frozen=True)
class Trial:
    """An account, and what it leaves."""

    account: Account
    errors_km: tuple[float, ...]
    #: Their geometric mean as a share of the orbits' sizes, so that Mercury counts as Pluto does.
    error: float
    #: The same, with a handicap for each cause.
    cost: float

    @property
    def causes(self) -> tuple[Cause, ...]:
        """Those of the account."""
        return self.account.causes

    def does_as_well_as(self, best: "Trial") -> bool:
        """On the whole, and for every body."""
        pairs = zip(self.errors_km, best.errors_km, strict=True)
        return self.error < RIVAL * best.error and all(own < RIVAL**2 * km for own, km in pairs)


class Search:
    """Every account that has been tried on these bodies, on top of `start`."""

    def __init__(
        self,
        tracks: Sequence[Track],
        start: Account,
        cause_types: Causes,
        free: Sequence[str] = detection.FIELDS,
        only: str | None = None,
    ) -> None:
        """`free` has the convention's fields to search. With `only`, the causes are that body's."""
        self.tracks, self.start, self.cause_types = tracks, start, cause_types
        self.free, self.only = free, only
        self._trials: dict[tuple[Cause, ...], Trial] = {}
        #: Conventions that detection ranks lower. They can be rivals, but never the best.
        self._runners_up: list[Trial] = []
        self._variants_on: dict[tuple[type[Cause], tuple[Cause, ...]], list[Cause]] = {}
        self._frames: FrameCache = {}
        self._is_scarce = sum(track.independent_numbers for track in tracks) < SCARCE_DATA
        #: What can be seen without a test is in every account.
        self._root = start.plus(
            *(c for k in cause_types for c in self._variants(k, start) if c.is_seen)
        )

    @cached_property
    def best(self) -> Trial:
        """Each round adds a cause, or a whole convention, to the best accounts so far."""
        built_on: set[tuple[Cause, ...]] = set()
        best = self.trial(self._root)
        for _ in range(MOST_ROUNDS):
            if best.error <= 1.01 * FINEST and self.start.rows is not None:
                break
            for leader in self._ranked()[:ACCOUNTS_KEPT]:
                if leader.causes not in built_on:
                    built_on.add(leader.causes)
                    self._build_on(leader)
            best = self._ranked()[0]
            if best.causes == self._root.causes:
                break
        return self._pruned(best)

    def proposals(self, held_out: Sequence[Track]) -> list[Proposal]:
        """The new causes of the best account."""
        return [
            replace(proposal, rivals=tuple(self._rivals(proposal.cause, held_out)))
            for proposal in self._proposals_in(self.best, held_out)
        ]

    def trial(self, account: Account) -> Trial:
        """The error under an account. From now on it is in the running."""
        if account.causes not in self._trials:
            self._trials[account.causes] = self._tried(account)
        return self._trials[account.causes]

    def _tried(self, account: Account) -> Trial:
        fitted = sum(cause.fitted_numbers for cause in account.causes)
        errors = [error_km(track, account) for track in self.tracks]
        if fitted and self._is_scarce:  # below the expected error, that is no merit
            errors = [
                max(km, expected_km(t, account)) for km, t in zip(errors, self.tracks, strict=True)
            ]
        logs = [math.log(km / track.size_km) for km, track in zip(errors, self.tracks, strict=True)]
        error = math.exp(min(700.0, sum(logs) / len(logs)))
        handicap = WORTH_A_CAUSE ** len(account.causes) * WORTH_A_NUMBER**fitted
        return Trial(account, tuple(errors), error, error * handicap)

    def _ranked(self) -> list[Trial]:
        return sorted(self._trials.values(), key=lambda trial: trial.cost)

    def _variants(self, cause_type: type[Cause], account: Account) -> list[Cause]:
        if (key := (cause_type, account.causes)) not in self._variants_on:
            variants = (
                cause_type.variants(self.tracks, account)
                if account.has_room_for(cause_type)
                else ()
            )
            self._variants_on[key] = [replace(cause, only=self.only) for cause in variants]
        return self._variants_on[key]

    def _refitted(self, account: Account) -> Trial:
        """The trial, after each new cause has fitted its numbers again beside the others."""
        trial = self.trial(account)
        for cause in (cause for cause in self._new_in(trial) if isinstance(cause, Fitted)):
            others = trial.account.minus(cause)
            again = self.trial(others.plus(cause.refitted(self.tracks, others)))
            trial = again if again.error < trial.error else trial
        return trial

    def _build_on(self, leader: Trial) -> None:
        conventions = self._conventions(leader.account)
        # Detection cannot fit a number again, so beside one its ranking may not hold.
        has_fitted = any(cause.fitted_numbers for cause in as_declared(leader.account).causes)
        for account in conventions if has_fitted else conventions[:1]:
            self._refitted(account)
        self._runners_up += map(self._tried, conventions[1:])
        variants = (
            cause
            for cause_type in self.cause_types
            for cause in self._variants(cause_type, leader.account)
        )
        added = [self.trial(leader.account.plus(cause)) for cause in variants]
        for trial in sorted(added, key=lambda trial: trial.cost)[:ACCOUNTS_KEPT]:
            self._refitted(trial.account)
        if leader.causes == self._root.causes and self._ranked()[0].error > GROSS:
            for trial in added:
                for account in self._conventions(trial.account, is_coarse=True)[:1]:
                    self.trial(account)

    def _conventions(self, account: Account, is_coarse: bool = False) -> list[Account]:
        """The account under the likeliest conventions, as `report --detect` ranks them."""
        plain, tracks = as_declared(account), {track.body: track for track in self.tracks}
        free = [name for name in open_fields(account) if name in self.free]
        free = [name for name in free if name != "light" or not is_coarse]

        def predict(body: str, _: Array, seen_so: Convention) -> Array:
            return plain.predicted_km(tracks[body], seen_so)

        try:
            samples = {b: detection.Sample(t.jd, plain.given(t)) for b, t in tracks.items()}
        except ValueError:
            return []
        gives = self.tracks[0].gives
        space = detection.Space(gives, self._root.convention, free, is_coarse, doubts_names=True)
        with np.errstate(all="ignore"):
            found = detection.trials(samples, predict, space, self._frames) if free else []
        return [speaking(account, trial.convention, gives) for trial in found[:CONVENTIONS_KEPT]]

    def _pruned(self, best: Trial) -> Trial:
        """Without any cause that the others have made idle."""
        for cause in self._new_in(best):
            if not cause.is_seen:
                fewer = self._refitted(best.account.minus(cause))
                if fewer.cost < best.cost:
                    return self._pruned(fewer)
        return best

    def _new_in(self, trial: Trial) -> list[Cause]:
        return [cause for cause in trial.causes if cause not in self.start.causes]

    def _proposals_in(self, trial: Trial, held_out: Sequence[Track]) -> Iterator[Proposal]:
        for cause in self._new_in(trial):
            without = trial.account.minus(cause)
            without = without if cause.is_seen else self._refitted(without).account
            yield Proposal(cause, trial.account, without, held_out)

    def _rivals(self, cause: Cause, held_out: Sequence[Track]) -> Iterator[Proposal]:
        """The other causes of accounts that do about as well without this one, the best first."""
        best = self.best
        # A longer account is no rival, unless the data are too few for its length to matter.
        longest = len(best.causes) + (1 if self._is_scarce else 0)
        for trial in sorted([*self._trials.values(), *self._runners_up], key=lambda t: t.cost):
            is_as_good = trial.does_as_well_as(best) and len(trial.causes) <= longest
            if is_as_good and not cause.is_seen and not _has_one_like(cause, trial):
                for other in self._new_in(trial):
                    if not _has_one_like(other, best):
                        yield Proposal(other, trial.account, trial.account.minus(other), held_out)


def _has_one_like(cause: Cause, trial: Trial) -> bool:
    return any(are_alike(cause, own) for own in trial.causes)
