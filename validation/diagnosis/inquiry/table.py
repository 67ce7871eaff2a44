"""The rounds for what each row of a table has by itself: first what can be seen, then a fit."""

from dataclasses import replace

from ...core.bodies import PLANETS
from ..audit.confirming import audited
from ..causes import Cause
from ..causes.table.missing_period import with_true_speed
from ..copies import proposals as copies
from ..copies.comparison import Comparison, cells_left_by, is_turned_over
from ..expected import is_as_expected
from ..explanation import Explanation
from ..osculating import osculating_epochs
from ..refitting.numbers import fitted_numbers
from ..refitting.shared import in_a_table, in_single_rows, needs_explaining
from .rivals import without_rivalled_numbers
from .shared import with_shared_causes

# A suspicion is not borne out if correcting the numbers raises the error by this factor.
BELIED = 1.05


def with_table_explained(start: Explanation) -> Explanation:
    """Add all that a table shows of the bodies that were asked for, with its others as evidence."""
    asked = start.subject
    whole = replace(start, subject=asked.with_every_planet())
    found = with_rows_explained(with_shared_causes(whole, in_a_table))

    def bears_on_asked(cause: Cause) -> bool:
        if cause.only or found.subject is asked:
            return cause.only in (None, *asked.measured)
        with_it, without = found.account.plus(cause), found.account.minus(cause)
        return any(
            with_it.rms_km(t) != without.rms_km(t) for t in map(asked.glanced, asked.measured)
        )

    account = found.account.minus(*(c for c in found.account.causes if not bears_on_asked(c)))
    possible = tuple(proposal for proposal in found.possible if bears_on_asked(proposal.cause))
    return replace(found, subject=asked, account=account, possible=possible)


def with_rows_explained(found: Explanation) -> Explanation:
    """Add each row's own mix-up and wrong numbers."""
    subject = found.subject
    assert subject.table
    found = audited(found, in_single_rows(subject, found.account))
    found = _with_original(found)
    for body, track in subject.measured.items():
        has_fitted_terms = track.table and track.table.elements[body].terms
        if not has_fitted_terms and not (body in found.osculating and body in PLANETS):
            found = _with_row_explained(found, body)
    found = without_rivalled_numbers(found)
    for body in subject.measured:
        found = replace(found, account=copies.with_twins(subject, found.account, body))
    return found


def _with_original(found: Explanation) -> Explanation:
    """Add the published table that the table copies, and which of its other rows are osculating."""
    subject, account = found.subject, found.account
    typed = subject.table.rows if subject.table else {}
    rows = {body: account.row_in(typed, body) for body in typed}
    comparison = Comparison.of(cells_left_by(subject, account), rows)
    copied = {body for body in rows if comparison and comparison.is_copied(body)}
    foreign = {body for body in rows if comparison and comparison.is_foreign(body)}
    osculating = osculating_epochs(subject, account, copied, foreign)
    found = replace(found, comparison=comparison, osculating=osculating)
    unsure = set(filter(found.may_have_unread, rows))
    return audited(found, copies.in_table_2b(subject, account, comparison, unsure))


def _with_row_explained(found: Explanation, body: str) -> Explanation:
    subject, comparison = found.subject, found.comparison
    is_copied = comparison is not None and comparison.is_copied(body)
    is_copied = is_copied and not is_turned_over(body, subject.cells.get(body, {}))
    if comparison:
        found = audited(found, copies.miscopied(subject, found.account, body, comparison))
    if comparison and needs_explaining(subject, found.account, body):
        found = audited(found, copies.from_elsewhere(subject, found.account, body, comparison))
    if not is_copied:
        found = _with_suspects(found, body)
    if needs_explaining(subject, found.account, body):
        found = audited(found, fitted_numbers(subject, found.account, body, is_copied))

    account = found.account
    if not needs_explaining(subject, account, body):
        # The row's positions are right. A column from which none comes may still be wrong.
        has_own_cause = any(cause.only == body for cause in account.causes)
        return (
            found
            if has_own_cause
            else audited(found, copies.contradictions(subject, account, body))
        )
    if comparison and not is_as_expected(subject.glanced(body), account):
        return audited(found, copies.rounded(subject, account, body, comparison))
    return found


def _with_suspects(found: Explanation, body: str) -> Explanation:
    """Add the numbers that lie far from all published ones, unless correcting them does harm.

    Two slips can cancel, so before they are given up, a fit looks for the other one.
    """
    subject, track = found.subject, found.subject.for_numbers(body)[0]
    suspected = audited(found, copies.suspected(subject, found.account, body))

    def does_harm(explanation: Explanation) -> bool:
        before, after = (with_true_speed(one.account, track) for one in (found, explanation))
        return after.rms_km(track) > BELIED * before.rms_km(track)

    if not does_harm(suspected):
        return suspected
    refitted = audited(suspected, fitted_numbers(subject, suspected.account, body, False))
    return found if does_harm(refitted) else refitted
