"""`rotation-sign`: some of an orbit's three rotations go clockwise.

Example: JPL's R(-Ω) R(-i) R(-ω), which turn the axes, built from matrices that turn the point.
Effect: each orbit points the wrong way, by twice the angle.
Test: the engine's elements are run with each of the usual wrong signs.
"""

from typing import ClassVar

from ..base.bug import Bug, turned_by


class RotationSign(Bug):
    name, slot = "rotation-sign", "orientation"
    VARIANTS: ClassVar = {
        "ω, i and Ω": {"turn": turned_by("-ω", "-i", "-Ω")},
        "ω and Ω": {"turn": turned_by("-ω", "i", "-Ω")},
        "ω": {"turn": turned_by("-ω", "i", "Ω")},
        "Ω": {"turn": turned_by("ω", "i", "-Ω")},
        "the whole matrix, which is transposed": {"turn": turned_by("-Ω", "-i", "-ω")},
    }

    def sentence(self) -> str:
        return f"rotations turn the wrong way for {self.variant}. Each is anticlockwise."
