"""The planets' vote on what a column holds, where its name does not settle that."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from kepler.columns import TABLE_2B

from ..resemblance import RATE_FIELDS, SHAPE_FIELDS, SPEED_FIELDS, Fit, fit_column

#: The planets' numbers: by header, then by body.
Numbers = Mapping[str, Mapping[str, float]]

ELEMENT_FIELDS = (*SHAPE_FIELDS, "q")
DRIFT_FIELDS = (*SPEED_FIELDS, *RATE_FIELDS, *TABLE_2B)
# One planet's lone number must agree closely to count; a rate, which has many units, more so.
LEAST_EVIDENCE, LEAST_EVIDENCE_OF_A_RATE = 1.6, 3.0
# Two columns whose evidence is within this share of each other tie.
CLOSE = 0.05


@dataclass(frozen=True)
class Ballot:
    """A column that the values bear out as a field."""

    index: int
    field: str
    fit: Fit


class Vote:
    """Each column is weighed against each field once."""

    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers
        self.fit = cache(self._fit)

    def ballots(
        self, headers: Sequence[str], indices: Collection[int], fields: Collection[str]
    ) -> list[Ballot]:
        """Every reading of these columns that has a majority, the best attested first."""
        ballots = [
            Ballot(index, field, fit)
            for index in indices
            if headers[index] in self.numbers
            for field in fields
            if (fit := self.fit(headers[index], field)).has_majority
        ]
        return sorted(ballots, key=lambda ballot: -ballot.fit.evidence)

    def contradicts(self, header: str, field: str) -> bool:
        """Whether there are planets to ask, and most of them do not bear the reading out."""
        fit = self.fit(header, field)
        return fit.voters > 0 and not fit.has_majority

    def is_epoch(self, header: str) -> bool:
        """Whether the planets all have one Julian date there, at noon or midnight."""
        numbers = list(self.numbers.get(header, {}).values())
        if len(set(numbers)) != 1 or not 2.3e6 < numbers[0] < 2.6e6 or numbers[0] % 0.5:
            return False
        # Alone, a round number could be Mercury's radius in metres.
        return len(numbers) > 1 or numbers[0] % 100 != 0

    def are_tied(self, headers: Sequence[str], first: Ballot, second: Ballot) -> bool:
        """Whether two columns fit one field equally well, and yet say different things."""
        if second.fit.evidence < (1 - CLOSE) * first.fit.evidence:
            return False
        ours, theirs = (self._converted(headers[b.index], b.fit) for b in (first, second))
        return any(abs(ours[b] - theirs[b]) > 1e-3 * abs(ours[b]) for b in ours.keys() & theirs)

    def _converted(self, header: str, fit: Fit) -> dict[str, float]:
        size = fit.unit.factor if fit.unit else 1.0
        return {body: number * size for body, number in self.numbers[header].items()}

    def _fit(self, header: str, field: str) -> Fit:
        return fit_column(field, self.numbers.get(header, {}))


def is_convincing(ballot: Ballot) -> bool:
    """Whether the values are enough without any hint from the name."""
    least = LEAST_EVIDENCE_OF_A_RATE if ballot.field in DRIFT_FIELDS else LEAST_EVIDENCE
    return ballot.fit.evidence >= least
