"""`scaled-orbits`: each orbit is drawn at a size of its own.

Example: `radius = 10 + 30 * a`, so that Neptune fits on the screen.
Effect: directions from the Sun stay right. Distances, and directions between planets, do not.
Test: each body's output is divided by its own factor. The sizes alone show it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ....core.bodies import label
from ....core.convention import Convention, Origin
from ....core.frames import lengths, rms_length
from ....core.wording import figure, listing
from ...track import Track
from ..base.account import Account
from ..base.cause import Fitted, Kind, Output, OutputCause

FEWEST_ORBITS = 3
# Orbits whose sizes are off by factors closer than this share one unit.
SAME_SCALE = 1.1
# So many orbits may differ from the rest through a wrong number.
MOST_ODD_SIZES = 2
# Even Pluto's distance strays by less than this share. A body seen from Earth strays further.
STEADY = 0.25


@dataclass(frozen=True)
class ScaledOrbits(OutputCause, Fitted):
    name, slot = "scaled-orbits", "km_per_unit"
    kind, is_seen = Kind.SIMPLIFICATION, True
    #: By body: its size in the model over its true size.
    factors: tuple[tuple[str, float], ...] = ()

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        if len(tracks) < FEWEST_ORBITS or not tracks[0].gives.has_distance:
            return []
        radii = [lengths(track.output) for track in tracks]
        if not all(radius.std() < STEADY * radius.mean() for radius in radii):
            return []
        scaled = cls().refitted(tracks, account)
        # In order of size, so that two orbits in each other's place are not taken for scaled.
        sizes = np.sort([rms_length(track.output) for track in tracks])
        has_one_unit = any(
            _mostly_alike(sizes / np.sort([_size_km(track, account, origin) for track in tracks]))
            for origin in (Origin.SUN, Origin.EARTH)
        )
        return [scaled] if scaled.factors and not has_one_unit else []

    def refitted(self, tracks: Sequence[Track], others: Account) -> Self:
        try:
            sides = {track.body: others.both_km(track) for track in tracks}
            factors = [(body, rms_length(m) / rms_length(t)) for body, (m, t) in sides.items()]
        except (ValueError, ZeroDivisionError):
            return self
        return type(self)(tuple(factors)) if all(factor for _, factor in factors) else self

    def output(self, output: Output) -> Output:
        return output._replace(scale=dict(self.factors).get(output.body, 1.0))

    def details(self) -> dict[str, Any]:
        return {"factors": dict(self.factors)}

    def sentence(self) -> str:
        sizes = listing((f"{label(body)} × {figure(k)}" for body, k in self.factors), most=4)
        return (
            f"orbits are each drawn at a size of their own: {sizes}. The other figures are with "
            "each at its true size; for true distances, use the semi-major axes."
        )


def _size_km(track: Track, account: Account, origin: Origin) -> float:
    """By the engine's own table, if that is known, since it may have a wrong axis."""
    is_known = account.are_rows_its_own and origin is Origin.SUN
    known = account if is_known else account.from_ephemeris()
    return max(rms_length(replace(known, causes=()).predicted_km(track, Convention(origin))), 1.0)


def _mostly_alike(factors: np.ndarray) -> bool:
    odd = int(np.sum(np.abs(np.log(factors / np.median(factors))) > np.log(SAME_SCALE)))
    return odd <= MOST_ODD_SIZES and 2 * odd < len(factors)
