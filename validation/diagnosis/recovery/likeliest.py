"""The published table that an engine is most like, and what it does otherwise."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from kepler.columns import JPL_LAYOUT, RATE, TABLE_2B, Row

from ...core.convention import Frame
from ...published.tables import published_tables
from ..causes import IN_ELEMENTS_AND_CODE, Account
from ..causes.steps.rates import RateSign
from ..expected import OTHER_ELEMENTS, error_km
from ..proposal import Proposal
from ..published_error import SPEEDS
from ..refitting.search import Search
from ..subject import Split
from ..track import Track

# Few engines precess a table of date back to J2000, so that must fit far better than the others.
WORTH_A_PRECESSION = 30.0


def beside_likeliest_original(account: Account, split: Split) -> tuple[Account, list[Proposal]]:
    """The account with that original for its rows, and the causes that the engine seems to have.

    The originals are so alike that any of them shows the gross causes. The closest shows the rest.
    """
    starts = [replace(account, rows=rows, rows_frame=frame) for rows, frame in _published_rows()]
    drifts = tuple(n for n in JPL_LAYOUT if n.endswith(RATE) and n not in SPEEDS)
    # Beside rates of the wrong sign, a table without rates would be nearer than the right one.
    first = _likest(starts, split.searched, [account, account.plus(RateSign(drifts))])
    search = _search_from(first, split)
    found = search.best.account
    accounts = [found, *(found.minus(cause) for cause in found.causes)]
    likest = _likest([first, *starts], split.searched, accounts)
    if likest is not first:
        search = _search_from(likest, split)
        for one in accounts:
            search.trial(replace(likest, causes=one.causes))
    return likest, search.proposals(_known_to(likest, split.held_out))


def _published_rows() -> Iterator[tuple[Mapping[str, Row], Frame]]:
    """Each original, and its usual variants: without drift, or with a fault in Table 2b."""
    tables = published_tables()
    for original in tables.values():
        yield original.table.rows, Frame.ECLIPTIC_OF_DATE if original.is_of_date else Frame.ECLIPTIC
    first, second = (tables[name].table.rows for name in ("jpl-1800-2050", "jpl-3000bc-3000ad"))
    still = [name for name in JPL_LAYOUT if not name.endswith(RATE) or name.startswith("mean")]
    variants = [
        {body: {name: row[name] for name in still} for body, row in first.items()},
        {body: {**row, **{n: second[body][n] for n in TABLE_2B}} for body, row in first.items()},
        {body: {name: row[name] for name in JPL_LAYOUT} for body, row in second.items()},
        {body: {**row, "f": math.degrees(row["f"])} for body, row in second.items()},
    ]
    yield from ((rows, Frame.ECLIPTIC) for rows in variants)


def _likest(starts: list[Account], tracks: Sequence[Track], accounts: list[Account]) -> Account:
    """The start that does best with any of the accounts' causes; the first, if none comes near."""

    def relative_error(start: Account, account: Account) -> float:
        known, tried = _known_to(start, tracks), replace(start, causes=account.causes)
        logs = [math.log(error_km(track, tried) / track.size_km) for track in known]
        is_turned = (
            start.rows_frame.equinox == "of-date" and tried.convention.frame.equinox != "of-date"
        )
        error = math.exp(min(sum(logs) / len(logs), 0.0)) if logs else 1.0
        return error * WORTH_A_PRECESSION if is_turned else error

    errors = [min(relative_error(start, account) for account in accounts) for start in starts]
    return starts[errors.index(min(errors))] if min(errors) < OTHER_ELEMENTS else starts[0]


def _search_from(start: Account, split: Split) -> Search:
    return Search(_known_to(start, split.searched), start, IN_ELEMENTS_AND_CODE)


def _known_to(account: Account, tracks: Sequence[Track]) -> list[Track]:
    return [track for track in tracks if account.has_row_for(track.body)]
