"""The rounds for an engine whose table can be read: the table first, and the code second.

The table is diagnosed as a table. Then our engine is run on it, beside the user's. Any gap between
the two lies in the code or its clock, and is free of the table's errors.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...core.bodies import PLANETS
from ..audit.confirming import audited
from ..causes import IN_CODE_BESIDE_ITS_TABLE, Account, Cause, Clock, Kind, StepCause, TableCause
from ..causes.output.time_shift import TimeShift, UnstatedEpoch
from ..causes.table.element import numbers_among
from ..columns import row_key
from ..corrected import corrected_rows
from ..expected import (
    has_gap,
    is_worse_than_expected,
)
from ..explanation import Explanation
from ..refitting.search import RIVAL, Search
from ..refitting.shared import in_positions
from .shared import with_shared_causes
from .table import with_table_explained

# Within this share of its orbit's size, a body moves as its row does when a number is changed.
FOLLOWS = 0.05


def beside_own_table(start: Explanation, tables: Sequence[Explanation]) -> Explanation:
    """Add all that shows beside the likeliest of these tables, which are not yet examined."""
    # At first each table is taken to be whole. The gap will show if the code has more.
    wholes = [replace(table, whole_rows=frozenset(table.subject.dates)) for table in tables]
    tried = [(_code_beside(start, with_table_explained(table)), table) for table in wholes]
    (_, found), table = min(tried, key=lambda pair: pair[0][0])

    # The code has now shown what the table's file could not: its epoch, and which rows are whole.
    epoch = _epoch_of_code(found)
    departing = {row_key(body, table.subject.dates) for body in found.gaps}
    if epoch or (departing and table.subject.unread) or (found.table and found.table.possible):
        account, whole_rows = table.account.plus(*epoch), table.whole_rows - departing
        table = replace(table, account=account, whole_rows=whole_rows, is_epoch_settled=True)
        _, found = _code_beside(start, with_table_explained(table))
    return _without_numbers_unused(_with_conventions(start, found))


def _code_beside(start: Explanation, table: Explanation) -> tuple[float, Explanation]:
    """What the code does with the table, and the cost of that account."""
    subject, searches = start.subject, {}
    for meant in _ways_to_take(table):
        rows = corrected_rows(Account(table.account.declared).plus(*meant), table.subject)
        frame = table.account.convention.frame
        account = replace(start.account, rows=rows, rows_frame=frame, are_rows_its_own=True)
        tracks = [track for track in subject.planets.searched if account.has_row_for(track.body)]
        searches[meant] = Search(tracks, account, IN_CODE_BESIDE_ITS_TABLE)
    meant, search = min(searches.items(), key=lambda pair: pair[1].best.cost)

    held_out = [track for track in subject.planets.held_out if search.start.has_row_for(track.body)]
    found = audited(replace(start, account=search.start), search.proposals(held_out))
    possible = tuple(proposal for proposal in table.possible if proposal.cause not in meant)
    account = table.account.plus(*meant)
    table = replace(table, account=account, made_good=frozenset(meant), possible=possible)
    found = replace(found, table=table, off_throughout=table.off_throughout)
    return search.best.cost, _with_gaps(found)


def _ways_to_take(table: Explanation) -> Iterator[tuple[Cause, ...]]:
    """The table as we read it; then with each fault that all rows share made good by the code.

    A column headed ω may well hold ϖ, if the code knows that and subtracts the node.
    """
    conventions = tuple(cause for cause in table.causes if cause.kind is Kind.CONVENTION)
    yield conventions
    for cause in (*table.causes, *(proposal.cause for proposal in table.possible)):
        if (
            cause.only is None
            and cause not in conventions
            and isinstance(cause, TableCause | Clock)
        ):
            yield (*conventions, cause)


def _with_gaps(found: Explanation) -> Explanation:
    """Add how far each body is from where its row, and the causes found, would put it."""
    assert found.table
    account, followed, gaps = found.account, set(), {}
    repaired = {n.body for n in numbers_among(found.table.causes) if n.is_impossible}
    for body, track in found.subject.measured.items():
        if not account.has_row_for(body) or row_key(body, account.rows or {}) in repaired:
            continue
        if has_gap(track, account):
            gaps[body] = account.rms_km(track)
        if gaps.get(body, 0.0) < FOLLOWS * track.size_km:
            followed.add(body)
    possible = found.possible if gaps else ()  # there is nothing for them to explain
    return replace(found, possible=possible, reproduced=frozenset(followed), gaps=gaps)


def _epoch_of_code(found: Explanation) -> list[Cause]:
    """The date from which the code counts, if the table states none and is no worse for it."""
    assert found.table
    subject, account = found.table.subject, found.table.account
    meant = [cause for cause in found.table.made_good if isinstance(cause, TimeShift)]
    shifts = [cause for cause in found.account.causes if isinstance(cause, TimeShift)]
    if subject.states_epoch or not (meant or shifts):
        return []
    days = sum(shift.days for shift in meant) - sum(shift.days for shift in shifts)
    epoch = UnstatedEpoch(days, subject.planets.searched[0].epoch_jd)
    tracks = [track.near_epoch or track for track in subject.planets.searched]
    worse = [account.plus(epoch).rms_km(track) / account.rms_km(track) for track in tracks]
    return [epoch] if math.prod(worse) < RIVAL ** len(tracks) else []


def _with_conventions(start: Explanation, found: Explanation) -> Explanation:
    """Where the code is nowhere near its table, the ephemeris may still show its convention."""
    if found.reproduced or any(isinstance(cause, StepCause) for cause in found.account.causes):
        return found
    beside_ephemeris = with_shared_causes(start, in_positions).account.causes
    return _with_gaps(replace(found, account=found.account.plus(*beside_ephemeris)))


def _without_numbers_unused(found: Explanation) -> Explanation:
    """A wrong number is none of the engine's mistakes if its output does not have it."""
    assert found.table
    table, account, unused = found.table, found.account, list[Cause]()
    right = account.with_rows(corrected_rows(table.account, table.subject))
    for body, gap_km in found.gaps.items():
        track = found.subject.measured[body]
        is_right = body in PLANETS and not is_worse_than_expected(track, account.from_ephemeris())
        if is_right or right.rms_km(track) < min(gap_km / RIVAL, FOLLOWS * track.size_km):
            unused += (c for c in table.causes if c.only == row_key(body, account.rows or {}))
    return replace(found, table=replace(table, account=table.account.minus(*unused)))
