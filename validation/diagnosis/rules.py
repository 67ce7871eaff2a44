"""What counts as established. Every threshold of that is here, with its reason.

A cause is a finding only if it is needed, no rival does about as well, nothing that a model may
innocently have could imitate it, and the findings together leave no more than the form must.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .causes import Account, Cause
from .causes.conventions import LengthUnit
from .causes.mixups import Mixup
from .evidence import Evidence
from .search import Search, Trial

# Refitting always gains a little, so an error has collapsed only if it falls this many times.
COLLAPSE = 3.0
# An error this many times the limit of the form is more than the form can be blamed for.
FAR_WORSE = 3.0
# An account whose error is within this factor of the best one's does about as well.
RIVAL = 1.5
# No chance likeness brings an error down this many times; with a fitted number, the second.
EXACT_COLLAPSE, EXACT_COLLAPSE_IF_FITTED = 100.0, 1000.0
# Real engines agree with their own elements to this share of the distance: a solver's tolerance.
EXACT_FIT = 3e-6
# So many bodies do not have the same wrong number by chance.
SHARED_BY = 3
# One or two bodies must follow a cause round this share of an orbit, and gain this many times.
LONG_ARC, COLLAPSE_OF_FEW = 0.5, 10.0
# An error of this share of the distance is no slip in a digit.
GROSS = 0.1
# A suspicion is not borne out if mending the number raises the error by this factor.
BELIED = 1.05
# A copy with more differences in one row has that row from somewhere else.
MOST_SLIPS_A_ROW = 3


@dataclass
class Verdict:
    """What a search has shown."""

    #: With the findings only.
    account: Account
    #: What is neither proven nor ruled out, each with the account in which it does best.
    possible: list[tuple[Cause, Trial]] = field(default_factory=list)


def judge(search: Search, is_accounted: Callable[[Evidence, Account, float], bool]) -> Verdict:
    """Run the search, and sort the causes of its best account."""
    best = search.run()
    own = [cause for cause in best.causes if cause not in search.start.causes]
    needed = [cause for cause in own if _is_needed(search, best, cause)]
    hinted = [(c, best) for c in own if c not in needed and _helps_several(search, best, c)]
    if needed != own:
        best = search.refitted(best.account.minus(*(c for c in own if c not in needed)))
        needed = [
            c for c in best.causes if c not in search.start.causes and _is_needed(search, best, c)
        ]
    within = [
        is_accounted(body, best.account, km)
        for body, km in zip(search.bodies, best.rms_km, strict=True)
    ]
    explains_all = _majority(within)
    verdict = Verdict(search.start, hinted if explains_all else [])
    for cause in needed:
        rivals = _rivals(search, best, cause)
        is_enough = (
            explains_all or _is_plain_unit(cause) or _settles_several(search, best, cause, within)
        )
        if is_enough and not rivals and _is_unmistakable(search, best, cause):
            verdict.account = verdict.account.plus(cause)
        elif explains_all and _is_beyond_form(search, best, cause):
            verdict.possible += [(cause, best), *rivals]
    verdict.possible = list(
        {cause.name: (cause, t) for cause, t in verdict.possible[::-1]}.values()
    )[::-1]
    return verdict


def is_within_form(body: Evidence, account: Account, rms_km: float) -> bool:
    """Whether an error is no more than the model's form must have."""
    return rms_km <= FAR_WORSE * body.limit_km


def is_reproduced(body: Evidence, rms_km: float) -> bool:
    """Whether an error is as small as only the engine's own elements and method leave."""
    return rms_km <= EXACT_FIT * body.size_km


def is_exact_fit(bodies: Sequence[Evidence], rms_km: Sequence[float]) -> bool:
    """Whether most bodies are reproduced."""
    return _majority([is_reproduced(b, km) for b, km in zip(bodies, rms_km, strict=True)])


def _gains(search: Search, best: Trial, cause: Cause) -> np.ndarray:
    """For each body, how many times worse it is without the cause."""
    without = search.refitted(best.account.minus(cause))
    return np.asarray(np.minimum(without.rms_km, 1e300) / np.array(best.rms_km))


def _is_needed(search: Search, best: Trial, cause: Cause) -> bool:
    """The error collapses for a good part of the bodies that it touches, and rises for few."""
    gains = _gains(search, best, cause)
    touched = gains[np.abs(np.log(gains)) > 1e-9]
    fell, rose = np.sum(touched > COLLAPSE), np.sum(touched < 1 / RIVAL)
    enough = min(len(touched), SHARED_BY, max(2, len(touched) // 2))
    return bool(fell >= max(enough, 1) and fell > 2 * rose)


def _settles_several(search: Search, best: Trial, cause: Cause, accounted: Sequence[bool]) -> bool:
    """Then it is shared, even if the other bodies have mistakes of their own besides."""
    collapsed = _gains(search, best, cause) > EXACT_COLLAPSE
    return int(np.sum(collapsed & np.array(accounted))) >= SHARED_BY


def _helps_several(search: Search, best: Trial, cause: Cause) -> bool:
    """Too little for a finding, but worth a word if nothing was fitted for it."""
    helped = int(np.sum(_gains(search, best, cause) > RIVAL))
    return not cause.fitted_numbers and helped >= SHARED_BY


def _rivals(search: Search, best: Trial, cause: Cause) -> list[tuple[Cause, Trial]]:
    """The other causes of accounts that do about as well without this one, and are no longer."""
    names = {own.name for own in best.causes}
    longest = len(best.causes) + search.has_scarce_data
    return [
        (other, trial)
        for trial in search.ranked()
        if trial.error < RIVAL * best.error and len(trial.causes) <= longest
        if not any(
            other.name == cause.name and (other == cause or cause.slot != "axes")
            for other in trial.causes
        )
        for other in trial.causes
        if other.name not in names or other.slot == "axes" == cause.slot
    ]


def _is_beyond_form(search: Search, best: Trial, cause: Cause) -> bool:
    """Without the cause, there would be something to explain."""
    before = search.refitted(best.account.minus(cause)).rms_km
    if best.account.rows is not None:
        return True
    return any(km > body.limit_km for body, km in zip(search.bodies, before, strict=True))


def _is_unmistakable(search: Search, best: Trial, cause: Cause) -> bool:
    """Neither the error of a simple model nor a wrong number could pass for it."""
    gains, bodies = _gains(search, best, cause), search.bodies
    fell = [
        (b, gain, km)
        for b, gain, km in zip(bodies, gains, best.rms_km, strict=True)
        if gain > COLLAPSE
    ]
    is_fitted = bool(cause.fitted_numbers) and not _is_plain_unit(cause)
    typical = float(np.median([gain for _, gain, _ in fell]))
    is_from_ephemeris = best.account.rows is None and bodies[0].row is None
    is_exact = all(km < body.limit_km / COLLAPSE_OF_FEW for body, _, km in fell)
    needed = EXACT_COLLAPSE_IF_FITTED if is_fitted else EXACT_COLLAPSE
    if is_from_ephemeris and is_exact and typical > needed:
        return True  # the model is then shown to be better than any table could be
    if best.account.rows is not None and is_exact_fit(bodies, best.rms_km):
        return not is_fitted or len(fell) > 1 or (cause.name == "clock-step")
    beyond = [km * gain > body.limit_km for body, gain, km in fell]
    if len(fell) >= SHARED_BY:
        return sum(beyond) >= 2 or typical > COLLAPSE_OF_FEW
    # A slip in one body's own period or phase looks just like a clock.
    if not all(beyond) or (len(fell) == 1 and (is_fitted or cause.slot == "rate")):
        return False
    if any(km > body.limit_km for body, _, km in fell):
        return False
    is_long = all(np.ptp(body.jd) > LONG_ARC * body.period_days for body, _, _ in fell)
    is_gross = all(km * gain > GROSS * body.size_km for body, gain, km in fell)
    # A mix-up that changes an angle but little is the same as a slip in that angle.
    return typical > COLLAPSE_OF_FEW and (is_gross or (is_long and not isinstance(cause, Mixup)))


def _is_plain_unit(cause: Cause) -> bool:
    """A unit that is many times off can be told from the distances alone."""
    return (
        isinstance(cause, LengthUnit) and not 1 / COLLAPSE_OF_FEW < cause.factor < COLLAPSE_OF_FEW
    )


def _majority(votes: Sequence[bool]) -> bool:
    return 2 * sum(votes) > len(votes)
