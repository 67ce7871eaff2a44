"""The rounds for what each row of a table has by itself: first what can be seen, then a fit."""

from dataclasses import replace

from ...core.bodies import PLANETS
from ..audit.confirming import audited
from ..causes.table.missing_period import with_true_speed
from ..copies import proposals as copies
from ..copies.comparison import Comparison, cells_left_by
from ..expected import is_as_expected
from ..explanation import Explanation
from ..osculating import osculating_epochs
from ..refitting.numbers import fitted_numbers
from ..refitting.shared import in_single_rows, needs_explaining

# A suspicion is not borne out if correcting the numbers raises the error by this factor.
BELIED = 1.05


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
    return audited(found, copies.in_table_2b(subject, account, comparison) if comparison else [])


def _with_row_explained(found: Explanation, body: str) -> Explanation:
    subject, comparison = found.subject, found.comparison
    is_copied = comparison is not None and comparison.is_copied(body)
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
