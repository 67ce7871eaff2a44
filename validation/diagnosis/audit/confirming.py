"""Whether a proposal is confirmed and unrivalled, only possible, or nothing."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..causes import Account, Cause, Kind, are_alike
from ..causes.table.element import WrongNumber
from ..expected import error_km, expected_km, is_as_expected, is_worse_than_expected, most
from ..explanation import Explanation
from ..proposal import Proposal
from ..track import Track

# A gain is how many times a cause cuts a body's error. Any change gains a little by chance.
NOTICEABLE_GAIN, CLEAR_GAIN, LARGE_GAIN, OVERWHELMING_GAIN = 1.5, 3.0, 10.0, 100.0
# As a share of the orbit's size.
NOWHERE_NEAR = 0.3
# So many bodies do not have the same wrong number by chance.
SHARED_BY = 3
# The data must hold so many independent numbers: for a convention, and for anything else.
FEWEST_NUMBERS_FOR_A_CONVENTION, FEWEST_NUMBERS = 2, 10


class _Test(NamedTuple):
    """How one body fares with the cause, on the held-out dates."""

    track: Track
    gain: float
    #: Without the cause, whether there is something to explain; with it, whether that is done.
    was_worse_than_expected: bool
    is_as_expected: bool
    was_nowhere_near: bool
    #: Whether an engine then matches the ephemeris, or its own table, too well for a wrong number.
    is_precise: bool


def audited(explanation: Explanation, proposals: Iterable[Proposal]) -> Explanation:
    """With the confirmed proposals in its account, and the open ones among the possible."""
    account, possible = explanation.account, list(explanation.possible)
    for proposal in proposals:
        tests = [] if proposal.cause.is_seen else _tests(proposal)
        is_confirmed = proposal.cause.is_seen or _is_confirmed(proposal, tests)
        if is_confirmed and not proposal.rivals and not proposal.is_doubted:
            account = account.plus(proposal.cause)
        elif is_confirmed or _is_possible(proposal, tests):
            possible += [proposal, *proposal.rivals]
    return replace(explanation, account=account, possible=_distinct(possible, account))


def _tests(proposal: Proposal) -> list[_Test]:
    tests = []
    for track in proposal.tracks:
        before, after = error_km(track, proposal.without), error_km(track, proposal.account)
        gain = 1.0 if before == after else before / after
        was_beyond = is_worse_than_expected(track, proposal.without)
        is_within = is_as_expected(track, proposal.account)
        was_far = before > NOWHERE_NEAR * track.size_km
        account = proposal.account
        is_sure = account.are_rows_its_own or (track.table is None and account.rows is None)
        is_precise = is_sure and after * OVERWHELMING_GAIN < expected_km(track, account)
        tests.append(_Test(track, gain, was_beyond, is_within, was_far, is_precise))
    return tests


def _is_confirmed(proposal: Proposal, tests: Sequence[_Test]) -> bool:
    """A good part of the bodies that it touches bear it out, and few speak against it."""
    cause = proposal.cause
    touched = [test for test in tests if not math.isclose(test.gain, 1.0)]
    witnesses = [test for test in touched if _bears_out(test, cause)]
    witnesses = max(witnesses, _brought_near(touched, cause), key=len)
    against = [test for test in touched if test.gain < 1 / NOTICEABLE_GAIN]
    # Where there was nothing to explain, it takes a larger gain to be convincing.
    convincing = [
        test for test in witnesses if test.was_worse_than_expected or test.gain >= LARGE_GAIN
    ]
    fewest = 1 if any(test.is_precise for test in witnesses) else cause.fewest_bodies
    return (
        len(witnesses) >= max(fewest, _witnesses_needed(len(touched)))
        and len(witnesses) > 2 * len(against)
        and 2 * len(convincing) >= len(witnesses)
        and math.prod(test.gain for test in witnesses) >= proposal.gain_needed
        and _has_enough_data(proposal)
    )


def _witnesses_needed(touched: int) -> int:
    """One of one body, two of two to five, and three of six or more."""
    return min(touched, 2) if touched < 2 * SHARED_BY else SHARED_BY


def _brought_near(tests: Sequence[_Test], cause: Cause) -> list[_Test]:
    """The bodies that a cause brings near from nowhere near, if that is most of several.

    A game's toned-down orbits stay far worse than expected, and can still plainly have other axes.
    """
    near = [test for test in tests if test.was_nowhere_near and test.gain >= LARGE_GAIN]
    is_most = len(tests) >= SHARED_BY and 2 * len(near) > len(tests)
    return near if is_most and not cause.fitted_numbers else []


def _bears_out(test: _Test, cause: Cause) -> bool:
    if test.is_as_expected:
        return test.gain >= CLEAR_GAIN
    # The body may have a wrong number of its own besides.
    is_fitted_to_it = cause.only is not None and cause.fitted_numbers > 0
    return test.gain >= OVERWHELMING_GAIN and not is_fitted_to_it


def _has_enough_data(proposal: Proposal) -> bool:
    """One position may prove a convention, but no clock, no bug and no fitted number."""
    is_fitted = any(cause.fitted_numbers for cause in proposal.account.causes)
    numbers = sum(track.independent_numbers for track in proposal.tracks)
    is_convention = proposal.cause.kind is Kind.CONVENTION and not is_fitted
    return numbers >= (FEWEST_NUMBERS_FOR_A_CONVENTION if is_convention else FEWEST_NUMBERS)


def _is_possible(proposal: Proposal, tests: Sequence[_Test]) -> bool:
    """It would explain an error that needs explaining, or several bodies gain a little by it."""
    cause = proposal.cause
    explains = any(test.gain >= CLEAR_GAIN and test.was_worse_than_expected for test in tests)
    if not most(test.is_as_expected for test in tests):
        # A wrong number is worth a word, even if it is only part of the cause.
        return explains and isinstance(cause, WrongNumber)
    helped = sum(test.gain >= NOTICEABLE_GAIN for test in tests)
    return explains or (helped >= SHARED_BY and not cause.fitted_numbers)


def _distinct(proposals: Iterable[Proposal], account: Account) -> tuple[Proposal, ...]:
    """The first of those that would be the same news, unless a confirmed cause excludes it."""
    kept: list[Proposal] = []
    for proposal in proposals:
        cause = proposal.cause
        is_told = any(k.cause.only == cause.only and are_alike(k.cause, cause) for k in kept)
        if not is_told and not account.excludes(cause):
            kept.append(proposal)
    return tuple(kept)
