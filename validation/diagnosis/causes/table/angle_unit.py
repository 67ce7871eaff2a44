"""`angle-unit`: degrees are taken for radians, or the reverse, in one angle or in all.

Example: `cos(node)`, where every other angle went through `radians()`.
Effect: the angle is 57 times too large, and so lands anywhere.
Test: each angle in turn, and all together, is multiplied or divided by 180/π.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from kepler.columns import Row

from ....core.wording import listing
from ...columns import bare_label, field_of
from ...track import Track
from ..base.account import Account
from ..base.mixup import ANOMALIES, LONGITUDES, Mixup


@dataclass(frozen=True)
class AngleUnit(Mixup):
    name, slot = "angle-unit", "angle unit"
    #: None for all angles.
    columns: tuple[str, ...] | None = None

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        yield from super().variants(tracks, account)
        if row := tracks[0].row:
            # Earth's tilt is nil and its node arbitrary, so changing their unit proves nothing.
            is_earth = all(track.body in ("earth", "emb") for track in tracks)
            columns = [] if is_earth else [name for name in row if name.endswith("_deg")]
            choices = [(ANOMALIES, (name,)) for name in columns]
        else:
            choices = [(ANOMALIES, (name,)) for name in ANOMALIES]
            choices += [(LONGITUDES, (name,)) for name in LONGITUDES[1:]]
        for angles, names in [*choices, *([] if row else [(ANOMALIES, ANOMALIES[:3])])]:
            yield from (cls(direction, True, angles, names) for direction in (1, -1))

    def changed(self, row: Row, direction: int) -> Row:
        angles = self.columns or [name for name in row if name.endswith("_deg")]
        names = {name + ending for name in angles for ending in self.endings}
        return {n: v * math.degrees(1) ** direction if n in names else v for n, v in row.items()}

    def sentence(self) -> str:
        labels = [bare_label(field_of(name)) for name in self.columns or ()]
        subject = f"{listing(labels) or 'angles'} {'is' if len(labels) == 1 else 'are'}"
        if self.direction > 0:
            return f"{subject} in radians, but used as degrees. Multiply by 180/π."
        return f"{subject} in degrees, but used as radians. Multiply by π/180."
