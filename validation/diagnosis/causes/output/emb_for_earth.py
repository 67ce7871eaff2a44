"""`emb-for-earth`: the Earth–Moon barycentre is called Earth, or the reverse.

Example: body 3 of a JPL kernel, where Earth is 399.
Effect: Earth is off by 4,700 km, in a circle once a month.
Test: the one is held against the other's true position. Only a precise engine shows it.
"""

from collections.abc import Iterable, Sequence
from typing import Self

from ...columns import EARTH_OR_BARYCENTRE
from ...track import Track
from ..base.account import Account
from ..base.cause import Output, OutputCause


class EmbForEarth(OutputCause):
    name, slot = "emb-for-earth", "earth"

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        has_earth = any(track.body in EARTH_OR_BARYCENTRE for track in tracks)
        return [cls()] if has_earth and account.rows is None else []

    def output(self, output: Output) -> Output:
        return output._replace(computed=EARTH_OR_BARYCENTRE.get(output.body, output.body))

    def sentence(self) -> str:
        return (
            "Earth is the Earth–Moon barycentre, or the reverse; they are 4,700 km apart. Call "
            "the barycentre emb."
        )
