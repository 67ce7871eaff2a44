"""Which causes are tried on which model, other than wrong numbers."""

from collections.abc import Iterator
from dataclasses import replace

from ..causes import IN_A_ROW, IN_A_TABLE, IN_POSITIONS, IN_SOME_BODIES, Account
from ..causes.table.perihelion_longitude_as_argument import PerihelionLongitudeAsArgument
from ..expected import is_worse_than_expected, most
from ..osculating import are_osculating
from ..proposal import Proposal, together
from ..subject import SEARCH_DATES, Split, Subject
from .search import Search

# A table has its unit in its columns, and no light time.
_CONVENTION_OF_A_TABLE = ("origin", "frame", "axes")
# A mix-up that moves one body by less than this share of its distance is like a slip in an angle.
NO_SLIP = 0.1
# A Sun and a Moon are rough in most engines, so they gain little by a correction.
GAIN_FOR_SOME = 10.0


def in_a_table(subject: Subject, account: Account, split: Split) -> Iterator[Proposal]:
    """What all rows share. What a single row has is its own."""
    cause_types = tuple(k for k in IN_A_TABLE if len(split.searched) > 1 or k not in IN_A_ROW)
    search = Search(split.searched, account, cause_types, _CONVENTION_OF_A_TABLE)
    for proposal in search.proposals(split.held_out):
        is_settled = most(not is_worse_than_expected(t, proposal.account) for t in split.held_out)
        if subject.near_epoch and not is_settled and are_osculating(subject, proposal.without):
            # Far from the epoch such rows drift, and a few may by chance drift alike.
            yield replace(proposal, tracks=subject.near_epoch.held_out)
        else:
            yield proposal


def in_single_rows(subject: Subject, account: Account) -> Iterator[Proposal]:
    """One body can have a mix-up of its own, but no axes, unit or clock."""
    for body in subject.measured:
        if not needs_explaining(subject, account, body):
            continue
        searched, held_out = subject.for_numbers(body)
        repeated = PerihelionLongitudeAsArgument.repeated_in(subject.cells.get(body, {}), body)
        corrected = account.plus(*repeated)
        if repeated and not is_worse_than_expected(searched, corrected):
            yield from together(repeated, account, [held_out])
        elif account.rms_km(searched) > NO_SLIP * searched.size_km:
            search = Search([searched], account.of_body(body), IN_A_ROW, free=(), only=body)
            yield from search.proposals([held_out])


def in_positions(subject: Subject, account: Account, split: Split) -> list[Proposal]:
    """What shows beside the ephemeris, in an engine whose elements are not known."""
    return Search(split.searched, account, IN_POSITIONS).proposals(split.held_out)


def in_some_bodies(subject: Subject, account: Account) -> list[Proposal]:
    """What sets some of an engine's bodies apart: most often its Sun and Moon."""
    searched, held_out = subject.split(list(subject.measured), SEARCH_DATES)
    account = account.from_ephemeris()
    causes = [
        cause for cause_type in IN_SOME_BODIES for cause in cause_type.variants(searched, account)
    ]
    return [replace(one, gain_needed=GAIN_FOR_SOME) for one in together(causes, account, held_out)]


def needs_explaining(subject: Subject, account: Account, body: str) -> bool:
    """Whether a table's row is worse than expected, both on the user's dates and on wide ones."""
    tracks = (subject.for_numbers(body)[0], subject.glanced(body))
    has_terms = subject.table is not None and subject.table.elements[body].terms
    return not has_terms and all(is_worse_than_expected(track, account) for track in tracks)
