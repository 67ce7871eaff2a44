"""The rounds of a diagnosis. In each, some evidence makes proposals and the audit judges them.

The order matters: what all bodies share comes before what one has, and what can be seen beside a
published table comes before what must be fitted.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from kepler import Table
from kepler.columns import Row

from ..core.bodies import PLANETS
from ..core.convention import Convention
from .audit.confirming import audited
from .causes import Account, Cause, Site
from .causes.missing_period import with_true_speed
from .copies import proposals as copies
from .copies.comparison import Comparison, cells_left_by
from .copies.suspects import fields_blamed_throughout, fields_off_throughout
from .explanation import Explanation
from .form import is_beyond_limit, is_within_form, most
from .osculating import osculating_epochs
from .proposal import Proposal
from .recovery.likeliest import beside_likeliest_set
from .recovery.rows import at_true_sizes, recovered_rows
from .recovery.subtle import subtle_cause
from .refitting import shared
from .refitting.numbers import fitted_numbers
from .refitting.shared import needs_explaining
from .subject import Split, Subject

# A suspicion is not borne out if mending the numbers raises the error by this factor.
BELIED = 1.05

SharedSearch = Callable[[Subject, Account, Split], Iterable[Proposal]]


def explain(subject: Subject) -> Explanation:
    """All that can be shown about the model."""
    start = Explanation(subject, Account(subject.model.convention))
    if subject.table:
        return _with_rows_explained(_with_shared_causes(start, shared.in_a_table))
    found, rows = _with_elements_recovered(start)
    found = audited(found, shared.in_some_bodies(subject, found.account))
    if any(cause.needs_odd_hours for cause in found.account.causes):
        found = replace(found, subject=subject.at_odd_hours())
    if not rows:
        return found
    return _with_recovered_table(found, rows)


def _with_recovered_table(found: Explanation, rows: Mapping[str, Row]) -> Explanation:
    """An engine's rows are diagnosed as a table, unless something else must be at work in them.

    That is so if most of its planets have no row, or most rows are wrong in the same element.
    """
    subject, convention = found.subject, Convention(frame=found.account.rows_frame)
    table = subject.with_table(Table(subject.model.name, rows), convention)
    unexamined = Explanation(table, Account(convention))
    found = replace(found, reproduced=frozenset(rows), recovered=unexamined)
    if not _cover_half(rows, subject):
        return found
    if off := fields_off_throughout(rows):
        return replace(found, off_throughout=off)
    examined = _with_rows_explained(unexamined)
    if off := fields_blamed_throughout(examined.causes, len(rows)):
        return replace(found, off_throughout=off)
    return replace(found, recovered=examined)


def _cover_half(rows: Mapping[str, Row], subject: Subject) -> bool:
    planets = [body for body in subject.measured if body in PLANETS]
    return 2 * len(rows.keys() & planets) >= len(planets)


def _with_shared_causes(start: Explanation, search: SharedSearch) -> Explanation:
    """On the whole span; and again near the epoch, before a wrong speed adds up to hide one."""
    subject = start.subject
    found = audited(start, search(subject, start.account, subject.planets))
    is_settled = most(is_within_form(track, found.account) for track in subject.planets.searched)
    if is_settled and (found.account.causes or subject.table is None):
        return found
    near = subject.near_epoch
    if near and any(is_beyond_limit(track, found.account) for track in near.searched):
        return audited(found, search(subject, found.account, near))
    return found


def _with_elements_recovered(start: Explanation) -> tuple[Explanation, Mapping[str, Row]]:
    """An engine's shared causes, and the rows that reproduce its bodies under them."""
    subject = start.subject
    if not subject.measured.keys() & PLANETS:
        return _with_shared_causes(start, shared.in_positions), {}
    account, proposals = beside_likeliest_set(start.account, subject.planets)
    found = audited(replace(start, account=account), proposals)
    found = audited(found, subtle_cause(subject, found.account))
    # Rows would soak up a bug that has rivals, and then be blamed for it.
    is_contested = any(proposal.rivals and _is_bug(proposal.cause) for proposal in found.possible)
    has_bug = any(map(_is_bug, found.account.causes))
    rows = {} if is_contested else recovered_rows(subject, found.account)
    account = at_true_sizes(subject, found.account, rows)
    rows = {body: row for body, row in (account.rows or {}).items() if body in rows}
    if has_bug:  # it is only a likeness, unless the numbers behind it are sound
        is_recovered = bool(rows) and not fields_off_throughout(rows)
    else:
        is_recovered = _cover_half(rows, subject)
    if is_recovered:
        return replace(found, account=account), rows
    # Without its elements, no mend of its code can be measured. So a bug is possible at most.
    bugs = [replace(p, is_doubted=True) for p in proposals if _is_bug(p.cause)]
    if has_bug or is_contested:
        others = [proposal for proposal in proposals if not _is_bug(proposal.cause)]
        return audited(start, [*bugs, *others]), {}
    return audited(_with_shared_causes(start, shared.in_positions), bugs), {}


def _is_bug(cause: Cause) -> bool:
    return cause.site is Site.ELEMENTS


def _with_rows_explained(found: Explanation) -> Explanation:
    """What each row of a table has by itself."""
    subject = found.subject
    assert subject.table
    found = audited(found, shared.in_single_rows(subject, found.account))
    rows = {body: found.account.row_in(subject.table.rows, body) for body in subject.table.rows}
    comparison = Comparison.of(cells_left_by(subject, found.account), rows)
    copied = {body for body in rows if comparison and comparison.is_copied(body)}
    foreign = {body for body in rows if comparison and comparison.is_foreign(body)}
    osculating = osculating_epochs(subject, found.account, copied, foreign)
    found = replace(found, comparison=comparison, osculating=osculating)
    if comparison:
        found = audited(found, copies.in_table_2b(subject, found.account, comparison))
    bodies = [
        body
        for body in subject.measured
        if not subject.table.elements[body].terms and not (body in osculating and body in PLANETS)
    ]
    for body in bodies:
        found = _with_row_compared(found, body, body in copied)
    unexplained = [body for body in bodies if needs_explaining(subject, found.account, body)]
    found = audited(found, fitted_numbers(subject, found.account, unexplained, copied))
    for body in bodies:
        found = _with_row_finished(found, body)
    return found


def _with_row_compared(found: Explanation, body: str, is_copied: bool) -> Explanation:
    """What the published numbers say of one row."""
    subject, comparison = found.subject, found.comparison
    if comparison:
        found = audited(found, copies.miscopied(subject, found.account, body, comparison))
        if needs_explaining(subject, found.account, body):
            found = audited(found, copies.from_elsewhere(subject, found.account, body, comparison))
    return found if is_copied else _with_suspects(found, body)


def _with_suspects(found: Explanation, body: str) -> Explanation:
    """Unless the row is the worse for them, even beside a fit: two slips can cancel."""
    subject, track = found.subject, found.subject.for_numbers(body)[0]
    suspected = audited(found, copies.suspected(subject, found.account, body))

    def is_belied(explanation: Explanation) -> bool:
        before, after = (with_true_speed(one.account, track) for one in (found, explanation))
        return after.rms_km(track) > BELIED * before.rms_km(track)

    if not is_belied(suspected):
        return suspected
    refitted = audited(suspected, fitted_numbers(subject, suspected.account, [body], ()))
    return found if is_belied(refitted) else refitted


def _with_row_finished(found: Explanation, body: str) -> Explanation:
    """If it is still far off, its rounded digits. If nothing was wrong, its spare angles."""
    subject, account, comparison = found.subject, found.account, found.comparison
    if not needs_explaining(subject, account, body):
        has_own_cause = any(cause.only == body for cause in account.causes)
        return audited(
            found, [] if has_own_cause else copies.contradictions(subject, account, body)
        )
    if comparison and not is_within_form(subject.glanced(body), account):
        return audited(found, copies.rounded(subject, account, body, comparison))
    return found
