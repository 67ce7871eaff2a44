"""`mixed-frames`: some bodies are in another frame than the rest.

Example: planets from JPL's Table 1, which is for J2000, beside a Sun and a Moon from Meeus's
formulas, which are of date.
Effect: they drift apart by 1.4° a century, so that aspects and conjunctions come at wrong times.
Test: each body is tried in the other equinox, and those that are far better there are kept.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from ....core.bodies import PLANETS, label
from ....core.convention import Frame
from ....core.wording import listing
from ...track import Track
from ..base.account import Account
from ..base.cause import Output, OutputCause

FAR_BETTER = 3.0


@dataclass(frozen=True)
class MixedFrames(OutputCause):
    name, slot = "mixed-frames", "frame of some"
    bodies: tuple[str, ...]
    frame: Frame

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        usual = account.convention.frame
        plane = "equatorial" if usual.is_equatorial else "ecliptic"
        other = Frame(plane if usual.equinox == "of-date" else f"{plane}-of-date")
        all_there = account.plus(cls(tuple(track.body for track in tracks), other))
        odd = [t.body for t in tracks if all_there.rms_km(t) * FAR_BETTER < account.rms_km(t)]
        planets = [body for body in odd if body in PLANETS]
        # One planet that drifts so has rather a tropical period.
        odd = [body for body in odd if body not in planets or len(planets) > 1]
        return [cls(tuple(odd), other)] if 0 < len(odd) < len(tracks) else []

    def output(self, output: Output) -> Output:
        own = output._replace(convention=replace(output.convention, frame=self.frame))
        return own if output.body in self.bodies else output

    def details(self) -> dict[str, Any]:
        return {"bodies": list(self.bodies), "frame": str(self.frame)}

    def sentence(self) -> str:
        equinoxes = ["J2000", "each date"]
        rest, own = equinoxes if self.frame.equinox == "of-date" else equinoxes[::-1]
        count = "counts" if len(self.bodies) == 1 else "count"
        return (
            f"{listing(map(label, self.bodies))} {count} from the equinox of {own}, and its other "
            f"bodies from that of {rest}. They drift apart by 50″ a year: use one equinox for all."
        )
