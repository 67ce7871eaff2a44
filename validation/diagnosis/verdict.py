"""The one verdict on a model. It is sound only if nothing at all stands in the way."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from ..core.bodies import PLANETS, in_a_sentence, label
from ..core.grounds import Doubt
from ..core.wording import counted, listing
from ..reading.meaning.elements import Reading
from .audit.weighing import Weighed, Weights
from .causes import Kind
from .explanation import Explanation
from .leftovers import Leftover, Reason
from .proposal import Proposal


class Verdict(StrEnum):
    """The first that applies."""

    MISTAKES = "mistakes"
    UNEXPLAINED = "unexplained"
    UNDECIDED = "undecided"
    SOUND = "sound"


class Judgement(NamedTuple):
    """What the verdict rests on."""

    mistakes: int
    #: The bodies that stay far worse than expected.
    far_off: list[str]
    #: Why the model cannot be called sound, each as a clause.
    obstacles: list[str]

    @property
    def verdict(self) -> Verdict:
        """The first that applies."""
        if self.mistakes:
            return Verdict.MISTAKES
        if self.far_off:
            return Verdict.UNEXPLAINED
        return Verdict.UNDECIDED if self.obstacles else Verdict.SOUND


def judge(weights: Weights, leftovers: Sequence[Leftover]) -> Judgement:
    """For a model that has been measured."""
    explanation, possible = weights.explanation, weights.open_proposals
    far_off = [left for left in leftovers if left.reason is Reason.UNEXPLAINED]
    suppositions = [explanation.supposing(proposal) for proposal in possible]
    unexplained = [
        left.body
        for left in far_off
        if all(Leftover(one, left.track).reason is Reason.UNEXPLAINED for one in suppositions)
    ]
    subject = explanation.subject
    obstacles = [
        *_in_the_reading(subject.model.grounds.doubts, subject.reading),
        *_in_the_evidence(explanation, possible, leftovers),
    ]
    return Judgement(_mistakes_among(weights.confirmed), unexplained, obstacles)


def judge_without_positions(reading: Reading, confirmed: Sequence[Weighed]) -> Judgement:
    """For a table that lacks elements."""
    obstacles = ["it lacks elements, so nothing was measured"]
    obstacles += _in_the_reading(reading.grounds.doubts, reading)
    return Judgement(_mistakes_among(confirmed), [], obstacles)


def _mistakes_among(confirmed: Sequence[Weighed]) -> int:
    return sum(weighed.kind is Kind.MISTAKE for weighed in confirmed)


def _in_the_reading(doubts: Sequence[Doubt], reading: Reading | None) -> Iterator[str]:
    if doubts:
        yield f"reading it left {counted(len(doubts), 'doubt')}"
    elif reading and reading.unknown:
        yield "a number is unknown (see the notes)"


def _in_the_evidence(
    explanation: Explanation, possible: Sequence[Proposal], leftovers: Sequence[Leftover]
) -> Iterator[str]:
    def whose(reason: Reason) -> str:
        return listing((label(left.body) for left in leftovers if left.reason is reason), most=4)

    is_far_off = any(left.reason is Reason.UNEXPLAINED for left in leftovers)
    if any(is_far_off or proposal.cause.kind is Kind.MISTAKE for proposal in possible):
        yield "its error has a possible cause that is not proven"
    # A model's Sun and Moon are no Keplerian orbits, and need not be.
    planets = [left for left in leftovers if left.body in PLANETS] or leftovers
    if explanation.subject.has_few_dates:
        yield "it has too few dates"
    elif not_keplerian := [in_a_sentence(left.body) for left in planets if left.row is None]:
        which = "it" if len(not_keplerian) == len(planets) else listing(not_keplerian, most=4)
        yield f"no Keplerian elements reproduce {which} (so no error can be called expected)"
    elif explanation.off_throughout:
        yield "its elements are not the usual ones"
    if drifting := whose(Reason.OSCULATING):
        yield f"the drift of {drifting} from the epoch could hide a mistake"
    if drifting := whose(Reason.NO_PERIOD):
        yield f"the drift of {drifting}, which comes of having no period, could hide a mistake"
    if rough := [label(left.body) for left in leftovers if left.is_far_off_by_rounding]:
        yield f"rounded numbers leave {listing(rough, most=4)} far worse than expected"
