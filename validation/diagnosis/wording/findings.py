"""A weighed cause as a finding."""

from collections.abc import Sequence
from dataclasses import replace

from ...core.bodies import in_a_sentence, label
from ...core.wording import listing
from ..audit.weighing import Weighed
from ..causes.table.element import WrongNumber
from ..findings import Finding
from ..proposal import Proposal

MOST_BODIES_NAMED = 4


def finding_of(weighed: Weighed) -> Finding:
    """For a confirmed cause."""
    cause, bodies = weighed.cause, weighed.bodies
    named = listing(map(in_a_sentence, bodies))
    whose = named if len(bodies) <= MOST_BODIES_NAMED else f"{len(bodies)} bodies"
    number = cause if isinstance(cause, WrongNumber) else None
    owner = label(cause.only) if cause.only else "The model"
    return Finding(
        cause.name,
        cause.only,
        weighed.before_km,
        weighed.after_km,
        cause.sentence() if number else f"{owner}'s {cause.sentence()}",
        cause.details(),
        bodies="" if bodies == (cause.only,) else whose,
        is_joint=weighed.is_joint,
        edit=number if number and number.is_editable else None,
        is_doubted=bool(number and number.is_doubted),
        kind=weighed.kind,
    )


def possible_finding_of(weighed: Weighed, proposal: Proposal, every: Sequence[Proposal]) -> Finding:
    """For one of the open proposals. Its rivals are the others that are not true along with it."""
    finding, cause = finding_of(weighed), proposal.cause
    others = (other.cause for other in every if other.cause.only == cause.only)
    causes = [
        *(rival.cause for rival in proposal.rivals if rival.cause.only != cause.only),
        *others,
    ]
    rivals = list(dict.fromkeys(c.name for c in causes if c not in proposal.account.causes))
    sentence = finding.sentence if finding.is_doubted else f"Possibly: {finding.sentence}"
    if rivals:
        sentence += f" Other causes would fit too: {listing(rivals, 'or')}."
    return replace(finding, sentence=sentence, details=finding.details | {"rivals": rivals})
