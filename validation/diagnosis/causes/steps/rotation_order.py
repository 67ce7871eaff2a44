"""`rotation-order`: the three rotations of an orbit are made in the wrong order.

Example: a product of matrices that is read from the left, where the rightmost acts first.
Effect: each orbit is tilted about the wrong line.
Test: the engine's elements are run with each of the usual wrong orders.
"""

from typing import ClassVar

from ..base.bug import Bug, turned_by


class RotationOrder(Bug):
    name, slot = "rotation-order", "orientation"
    VARIANTS: ClassVar = {
        "Ω, i, ω": {"turn": turned_by("Ω", "i", "ω")},
        "ω, Ω, i": {"turn": turned_by("ω", "Ω", "i")},
        "i, ω, Ω": {"turn": turned_by("i", "ω", "Ω")},
    }

    def sentence(self) -> str:
        swapped = ", or ω and Ω are swapped" if self.variant == "Ω, i, ω" else ""
        return (
            f"rotations act on a point in the order {self.variant}{swapped}. The order is ω, i, Ω."
        )
