"""`perihelion-longitude-as-argument`: ϖ is used where ω belongs, or the reverse.

Example: JPL's column "long.peri.", passed to a function that wants the argument of perihelion.
Effect: ϖ = ω + Ω, so each orbit is turned by its own node: 50° for Mars.
Test: the node is taken off that column, or added to it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from kepler.columns import Row

from ....reading.meaning.typed import Typed
from ...track import Track
from ..base.account import Account
from ..base.mixup import LONGITUDES, Mixup


@dataclass(frozen=True)
class PerihelionLongitudeAsArgument(Mixup):
    name, slot = "perihelion-longitude-as-argument", "perihelion"
    is_repeated: bool = False

    @property
    def is_seen(self) -> bool:  # type: ignore[override]
        return self.is_repeated

    @classmethod
    def repeated_in(cls, cells: Mapping[str, Typed], body: str) -> list[Self]:
        """The cause, if a row has the very same number as its argument and as its longitude."""
        both = [cells[f].value for f in ("arg_perihelion", "long_perihelion") if f in cells]
        is_repeated = len(both) == 2 and both[0] == both[1]
        return [cls(-1, is_repeated=True, only=body)] if is_repeated else []

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        yield from super().variants(tracks, account)
        if not tracks[0].row:  # an engine may work M out from the mistaken angle, and so keep L
            yield from (cls(direction, angles=LONGITUDES) for direction in (1, -1))

    def changed(self, row: Row, direction: int) -> Row:
        corrected = dict(row)
        for end in self.endings:
            for name in {"arg_perihelion_deg" + end, "long_perihelion_deg" + end} & row.keys():
                corrected[name] += direction * row.get("node_deg" + end, 0.0)
        return corrected

    def sentence(self) -> str:
        if self.direction < 0:
            return "longitude of perihelion ϖ is used as the argument ω. Subtract the node."
        return "argument of perihelion ω is used as the longitude ϖ. Add the node."
