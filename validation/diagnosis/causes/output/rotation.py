"""`rotation`: the whole frame is slightly turned.

Example: an obliquity of 23.44° or 23.5°, where it is 23.4392911°.
Effect: every body is off by the same small angle.
Test: three angles are fitted, and the truth is turned by them.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from kepler.constants import Array

from ....core.frames import ARCSEC_PER_RAD, OBLIQUITY_RAD
from ....core.wording import figure
from ...track import Track
from ..base.account import Account
from ..base.cause import Fitted, Output, OutputCause

# A larger turn is a frame with a name, or no turn at all.
LARGEST_TURN_RAD = 0.003
# A turn is about one axis if that has this share of it.
ABOUT_ONE_AXIS = 0.98


@dataclass(frozen=True)
class Rotation(OutputCause, Fitted):
    name, slot = "rotation", "turn"
    fitted_numbers, fewest_bodies = 3, 2
    #: About x, y and z.
    angles_rad: tuple[float, ...] = (0.0, 0.0, 0.0)

    @classmethod
    def variants(cls, tracks: Sequence[Track], account: Account) -> Iterable[Self]:
        turn = cls().refitted(tracks, account)
        return [turn] if any(turn.angles_rad) else []

    def refitted(self, tracks: Sequence[Track], others: Account) -> Self:
        """The bodies whose errors are smallest count most."""
        normal, moment = np.zeros((3, 3)), np.zeros(3)
        with suppress(ValueError):
            for track in tracks:
                model, true = others.both_in_ecliptic(track)
                weight = 1 / (np.sum((model - true) ** 2) + 1e-6)
                normal += weight * (np.sum(true**2) * np.eye(3) - true.T @ true)
                moment += weight * np.cross(true, model - true).sum(axis=0)
            angles = np.linalg.lstsq(normal, moment, rcond=1e-6)[0]
            if np.linalg.norm(angles) < LARGEST_TURN_RAD:
                return type(self)(tuple(angles.tolist()))
        return self

    def output(self, output: Output) -> Output:
        return output._replace(moves=(*output.moves, self._moved))

    def _moved(self, km: Array, track: Track) -> Array:
        sideways = np.cross(self.angles_rad, km)
        return np.asarray(km + sideways + np.cross(self.angles_rad, sideways) / 2)

    def details(self) -> dict[str, Any]:
        return {"arcsec": [angle * ARCSEC_PER_RAD for angle in self.angles_rad]}

    def sentence(self) -> str:
        angles = np.array(self.angles_rad)
        size, axis = float(np.linalg.norm(angles)), int(np.abs(angles).argmax())
        opening = f"frame is turned by {figure(size * ARCSEC_PER_RAD)}″"
        if abs(angles[axis]) < ABOUT_ONE_AXIS * size:
            return f"{opening}. Check its precession."
        if axis:
            return f"{opening} about {'xyz'[axis]}. Check its equinox."
        return (
            f"{opening} about x, as by a rounded obliquity. Use {np.degrees(OBLIQUITY_RAD):.7f}°."
        )
