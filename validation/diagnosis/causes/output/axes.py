"""`axes`: x, y and z are swapped or mirrored.

Example: `mesh.position.set(x, z, -y)`, for a scene in which y points up.
Effect: none on the scene, unless it is mirrored; but every coordinate is another's.
Test: the truth is put on each of the 48 arrangements of the axes.
"""

from dataclasses import dataclass
from typing import Any

from ....core.convention import PLAIN_AXES, Axes, axes_text
from ..base.spoken import Spoken


@dataclass(frozen=True)
class OtherAxes(Spoken):
    name, slot = "axes", "axes"
    axes: Axes

    def details(self) -> dict[str, Any]:
        return {"axes": axes_text(self.axes)}

    def sentence(self) -> str:
        if self.axes == PLAIN_AXES:
            return "axes are in the usual order after all. Declare --axes x,y,z."
        y_up = ", as in a y-up game engine" if abs(self.axes[1]) == 3 else ""
        return f"axes x,y,z are the true {axes_text(self.axes)}{y_up}. Declare or reorder them."
