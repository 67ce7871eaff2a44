"""What the three kinds of evidence hand to the audit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..core.bodies import PLANETS
from .causes import Account, Cause
from .causes.table.element import WrongNumber
from .track import Track

# A small body's true elements are not known, so its wrong number must be plainer than a planet's.
GAIN_FOR_A_PLANET, GAIN_FOR_A_SMALL_BODY = 3.0, 10.0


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
    #: The bodies' gains, multiplied together, must come to this, or it may be chance.
    gain_needed: float = 100.0


def together(causes: Iterable[Cause], account: Account, tracks: Sequence[Track]) -> list[Proposal]:
    """Proposals on top of an account, each to be tested with the others in place."""
    causes = list(causes)
    whole = account.plus(*causes)
    return [Proposal(cause, whole, whole.minus(cause), tracks) for cause in causes]


def numbers_together(
    numbers: Sequence[WrongNumber],
    account: Account,
    tracks: Sequence[Track],
    is_doubted: bool = False,
) -> list[Proposal]:
    """The same for wrong numbers."""
    return [
        replace(
            proposal,
            is_doubted=is_doubted or number.is_doubted,
            gain_needed=GAIN_FOR_A_PLANET if number.body in PLANETS else GAIN_FOR_A_SMALL_BODY,
        )
        for number, proposal in zip(numbers, together(numbers, account, tracks), strict=True)
    ]
