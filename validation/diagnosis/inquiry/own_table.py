"""The rounds for an engine whose table can be read: the table first, and the code second.

The table is diagnosed as a table. Then our engine is run on it, beside the user's. Any gap between
the two lies in the code or its clock, and is free of the table's errors.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...core.bodies import PLANETS
from ..audit.confirming import audited
from ..causes import IN_CODE_BESIDE_ITS_TABLE, Cause, Clock, Kind, StepCause, TableCause
from ..causes.output.time_shift import TimeShift, UnstatedEpoch
from ..columns import row_key
from ..corrected import corrected_rows
from ..expected import has_gap, is_worse_than_expected
from ..explanation import Explanation
from ..refitting.search import RIVAL, Search
from ..refitting.shared import in_positions
from .shared import with_shared_causes
from .table import with_table_explained

# Within this share of its orbit's size, a body moves as its row does when a number is changed.
FOLLOWS = 0.05


class _Attempt(NamedTuple):
    """The code explained beside one table. The lower the cost, the less is left unexplained."""

    found: Explanation
    cost: float


def beside_own_table(start: Explanation, tables: Sequence[Explanation]) -> Explanation:
    """Add all that shows beside the likeliest of these tables, which are not yet examined."""
    # At first no row is taken to have further terms. The gap will show if the code adds some.
    tables = [replace(one, rows_without_more=frozenset(one.subject.dates)) for one in tables]
    attempts = [(_code_beside(start, with_table_explained(table)), table) for table in tables]
    best, table = min(attempts, key=lambda pair: pair[0].cost)
    found = best.found
    assert found.table_explanation

    # The code has now shown its epoch and its further terms, which may settle what was left open.
    epoch = _epoch_of_code(found)
    departing = {row_key(body, table.subject.dates) for body in found.gaps}
    if epoch or (departing and table.subject.unread) or found.table_explanation.possible:
        table = replace(
            table,
            account=table.account.plus(*epoch),
            rows_without_more=table.rows_without_more - departing,
            is_epoch_settled=True,
        )
        table = with_table_explained(table)
        possible = (one for one in table.possible if not isinstance(one.cause, UnstatedEpoch))
        found = _code_beside(start, replace(table, possible=tuple(possible))).found
    return _without_numbers_unused(_with_conventions(start, found))


def _code_beside(start: Explanation, table: Explanation) -> _Attempt:
    """Search for what the code does with this table, in each way that it may take the table."""
    subject, searches = start.subject, {}
    for made_good in _ways_to_take(table):
        rows = corrected_rows(table.account.with_only(*made_good), table.subject)
        frame = table.account.convention.frame
        account = replace(start.account, rows=rows, rows_frame=frame, are_rows_its_own=True)
        tracks = [track for track in subject.planets.searched if account.has_row_for(track.body)]
        searches[made_good] = Search(tracks, account, IN_CODE_BESIDE_ITS_TABLE)
    made_good, search = min(searches.items(), key=lambda pair: pair[1].best.cost)

    held_out = [track for track in subject.planets.held_out if search.start.has_row_for(track.body)]
    found = audited(replace(start, account=search.start), search.proposals(held_out))
    table = replace(
        table,
        account=table.account.plus(*made_good),
        made_good=frozenset(made_good),
        possible=tuple(one for one in table.possible if one.cause not in made_good),
    )
    found = replace(found, table_explanation=table, off_throughout=table.off_throughout)
    return _Attempt(_with_gaps(found), search.best.cost)


def _ways_to_take(table: Explanation) -> Iterator[tuple[Cause, ...]]:
    """The table as we read it; then with each fault that all rows share made good by the code.

    A column headed ω may well hold ϖ, if the code knows that and subtracts the node.
    """
    conventions = tuple(cause for cause in table.causes if cause.kind is Kind.CONVENTION)
    yield conventions
    for cause in (*table.causes, *(proposal.cause for proposal in table.possible)):
        is_in_all_rows = cause.only is None and isinstance(cause, TableCause | Clock)
        if is_in_all_rows and cause not in conventions:
            yield (*conventions, cause)


def _with_gaps(found: Explanation) -> Explanation:
    """Add how far each body is from where its row, and the causes found, would put it."""
    account, followed, gaps = found.account, set(), {}
    for body, track in found.subject.measured.items():
        if not account.has_row_for(body) or found.has_impossible_row(body):
            continue
        if has_gap(track, account):
            gaps[body] = account.rms_km(track)
        if gaps.get(body, 0.0) < FOLLOWS * track.size_km:
            followed.add(body)
    possible = found.possible if gaps else ()  # there is nothing for them to explain
    return replace(found, possible=possible, reproduced=frozenset(followed), gaps=gaps)


def _epoch_of_code(found: Explanation) -> list[Cause]:
    """Take the date from which the code counts as the epoch of a table that states none.

    But if the table is clearly worse at that date, it is the code's clock that is wrong.
    """
    assert found.table_explanation
    subject, account = found.table_explanation.subject, found.table_explanation.account
    meant = [cause for cause in found.table_explanation.made_good if isinstance(cause, TimeShift)]
    shifts = [cause for cause in found.account.causes if isinstance(cause, TimeShift)]
    has_published_epoch = found.table_explanation.comparison is not None and not meant
    if subject.states_epoch or has_published_epoch or not (meant or shifts):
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
    assert found.table_explanation
    if not found.gaps:
        return found
    table, account, tracks = found.table_explanation, found.account, found.subject.measured
    corrected = account.with_rows(corrected_rows(table.account, table.subject))
    planets, plain = tracks.keys() & PLANETS, account.from_ephemeris()
    right = {body for body in planets if not is_worse_than_expected(tracks[body], plain)}
    owners: set[str | None] = {
        row_key(body, table.subject.dates)
        for body, gap_km in found.gaps.items()
        if body in right
        or corrected.rms_km(tracks[body]) < min(gap_km / RIVAL, FOLLOWS * tracks[body].size_km)
    }
    if right == planets:  # nor has it any fault that all rows share
        owners.add(None)
    unused = (cause for cause in table.causes if cause.only in owners)
    return replace(found, table_explanation=replace(table, account=table.account.minus(*unused)))
