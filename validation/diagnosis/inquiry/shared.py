"""The round for the causes that all bodies share."""

from collections.abc import Callable, Iterable

from ..audit.confirming import audited
from ..causes import Account
from ..expected import is_as_expected, is_worse_than_expected, most
from ..explanation import Explanation
from ..proposal import Proposal
from ..subject import Split, Subject

SharedSearch = Callable[[Subject, Account, Split], Iterable[Proposal]]


def with_shared_causes(start: Explanation, search: SharedSearch) -> Explanation:
    """Search the whole span. If that settles nothing, search near the epoch too.

    There, no wrong speed has yet added up to hide a cause.
    """
    subject = start.subject
    found = audited(start, search(subject, start.account, subject.planets))
    is_within = most(is_as_expected(track, found.account) for track in subject.planets.searched)
    # A table without rates may drift so far that a wrong frame is no worse than expected.
    is_settled = is_within and (subject.table is None or bool(found.account.causes))
    near = None if is_settled else subject.near_epoch
    if near and any(is_worse_than_expected(track, found.account) for track in near.searched):
        return audited(found, search(subject, found.account, near))
    return found
