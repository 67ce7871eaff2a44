"""What the three kinds of evidence hand to the audit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from .causes import Account, Cause
from .track import Track


@dataclass(frozen=True)
class Proposal:
    """A supposed cause, with all that is needed to test it."""

    cause: Cause
    #: The account in which it does best, and the best one that does without it.
    account: Account
    without: Account
    #: The bodies to test it on, on dates that were held out of the search for it.
    tracks: Sequence[Track]
    #: Other causes that did about as well in its place.
    rivals: tuple["Proposal", ...] = ()
    #: Whether something speaks against it that no test can settle. Then it is possible at most.
    is_doubted: bool = False


def together(
    causes: Iterable[Cause], account: Account, tracks: Sequence[Track], is_doubted: bool = False
) -> list[Proposal]:
    """Proposals on top of an account, each to be tested with the others in place."""
    causes = list(causes)
    whole = account.plus(*causes)
    return [
        Proposal(cause, whole, whole.minus(cause), tracks, (), is_doubted or cause.is_doubted)
        for cause in causes
    ]
