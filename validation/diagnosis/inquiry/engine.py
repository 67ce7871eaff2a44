"""The rounds for an engine. If no table of it can be read: its bugs, and the rows that it hides."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from kepler import Table
from kepler.columns import Row

from ...core.bodies import PLANETS
from ...loading.table import RECOVERED, LoadedTable
from ..audit.confirming import audited
from ..causes import Cause, StepCause
from ..causes.output.single_precision import SinglePrecision
from ..copies.suspects import fields_off_throughout
from ..expected import is_as_expected, most
from ..explanation import Explanation
from ..proposal import Proposal
from ..recovery.likeliest import beside_likeliest_original
from ..recovery.rows import most_telling, recovered_rows, with_rows_taken
from ..refitting.shared import in_positions, in_some_bodies
from .own_table import beside_own_table
from .shared import with_shared_causes
from .table import with_rows_explained


def with_engine_explained(start: Explanation, tables: Sequence[Explanation]) -> Explanation:
    """Add all that an engine's output shows. `tables` are those that were read from its files."""
    subject = start.subject
    if tables:
        found = beside_own_table(start, tables)
    elif subject.measured.keys() & PLANETS:
        found = _as_keplerian(start)
    else:
        found = with_shared_causes(start, in_positions)
    found = audited(found, in_some_bodies(subject, found.account))
    if any(isinstance(cause, SinglePrecision) for cause in found.account.causes):
        found = replace(found, subject=subject.at_odd_hours())
    return _with_recovered_table(found) if found.reproduced and not tables else found


def _as_keplerian(start: Explanation) -> Explanation:
    """Look for causes beside a published table, and then for the rows that reproduce the output."""
    subject = start.subject
    account, proposals = beside_likeliest_original(start.account, subject.planets)
    found = audited(replace(start, account=account), proposals)
    # Rows would soak up a bug that has rivals, and then be blamed for it.
    is_contested = any(
        proposal.rivals and _is_in_a_step(proposal.cause) for proposal in found.possible
    )
    if not is_contested:
        rows = recovered_rows(subject, found.account)
        account = with_rows_taken(subject, found.account, rows)
        reproduced = replace(found, account=account, reproduced=frozenset(rows))
        if _bear_the_account_out(reproduced):
            return reproduced
    has_bug = is_contested or any(map(_is_in_a_step, found.account.causes))
    return _without_rows(start, proposals, has_bug)


def _bear_the_account_out(found: Explanation) -> bool:
    """Whether the recovered rows are the engine's own, and not only a likeness."""
    rows, planets = _rows_of(found), [body for body in found.subject.measured if body in PLANETS]
    if any(map(_is_in_a_step, found.account.causes)):
        # A bug must fit where it shows most, and must not lean on odd numbers.
        is_shown = most_telling(found.subject, planets) in rows
        return is_shown and not fields_off_throughout(rows)
    return 2 * len(rows.keys() & planets) >= len(planets)


def _without_rows(start: Explanation, proposals: Sequence[Proposal], has_bug: bool) -> Explanation:
    """Begin again beside the ephemeris. Without rows, a bug can be only a possible cause."""
    bugs = [replace(one, is_doubted=True) for one in proposals if _is_in_a_step(one.cause)]
    if has_bug:  # it would hide the other causes from a new search
        return audited(start, [*bugs, *(one for one in proposals if not _is_in_a_step(one.cause))])
    return audited(with_shared_causes(start, in_positions), bugs)


def _with_recovered_table(found: Explanation) -> Explanation:
    """Diagnose the rows as a table, unless an unknown cause must be at work in them."""
    subject, rows = found.subject, _rows_of(found)
    table = Table(subject.model.name, rows, frame=found.account.rows_frame)
    model = LoadedTable(table, RECOVERED).as_model()
    unexamined = Explanation.at_the_start(subject.of_its_table(model))
    found = replace(found, table_explanation=unexamined)
    planets, account = subject.planets.searched, found.account.from_ephemeris()
    if not most(track.body in rows or is_as_expected(track, account) for track in planets):
        return found
    if off := fields_off_throughout(rows):
        return replace(found, off_throughout=off)
    examined = with_rows_explained(unexamined)
    return replace(
        found,
        table_explanation=unexamined if examined.off_throughout else examined,
        off_throughout=examined.off_throughout,
    )


def _rows_of(found: Explanation) -> Mapping[str, Row]:
    """The recovered rows, without the published ones that stand in for the other bodies."""
    rows = found.account.rows or {}
    return {body: row for body, row in rows.items() if body in found.reproduced}


def _is_in_a_step(cause: Cause) -> bool:
    return isinstance(cause, StepCause)
