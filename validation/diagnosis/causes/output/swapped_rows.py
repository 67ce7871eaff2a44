"""`swapped-rows`: two planets stand in each other's place.

Example: a list of names that has Neptune before Uranus, beside rows in the usual order.
Effect: each is drawn on the other's orbit.
Test: each is given the other's output, if both are as far off as their orbits are large.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Self

from ....core.bodies import label
from ...track import Track
from ..base.account import Account
from ..base.cause import Output, OutputCause

# As a share of the orbit's size.
FAR_OFF = 0.3
# If more bodies than this are far off, they share another cause.
MOST_FAR_OFF = 4


@dataclass(frozen=True)
class SwappedRows(OutputCause):
    name, slot = "swapped-rows", "rows"
    fewest_bodies = 2
    first: str
    second: str

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        far = [track.body for track in tracks if account.rms_km(track) > FAR_OFF * track.size_km]
        return [cls(*pair) for pair in combinations(far, 2) if len(far) <= MOST_FAR_OFF]

    def output(self, output: Output) -> Output:
        others = {self.first: self.second, self.second: self.first}
        return output._replace(source=others.get(output.body, output.body))

    def details(self) -> dict[str, Any]:
        return {"bodies": [self.first, self.second]}

    def sentence(self) -> str:
        return f"{label(self.first)} and {label(self.second)} have each other's orbits. Swap them."
