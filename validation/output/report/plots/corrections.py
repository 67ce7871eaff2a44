"""The plot of what a diagnosis gains."""

from collections.abc import Mapping

import numpy as np

from ....core.bodies import label
from ....core.wording import figure as number
from ...plotting import model_colour, new_figure
from ...text.blocks import Picture
from .parts import LEAST_KM, MOST_BODIES, WIDTH, finish, names_along_x


def before_and_after(name: str, rms_km: Mapping[str, tuple[float, float]]) -> Picture:
    """Each body's RMS error as it is, and with every finding corrected."""
    bodies = list(rms_km)[:MOST_BODIES]
    before, after = np.maximum([rms_km[body] for body in bodies], LEAST_KM).T
    best = int(np.argmax(before / after))
    title = (
        f"{name}: the corrections cut {label(bodies[best])}'s error most, from "
        f"{number(before[best])} to {number(after[best])} km"
    )
    with new_figure(title, WIDTH, 3.8) as figure:
        axes, x = figure.subplots(), np.arange(len(bodies))
        axes.vlines(x, after, before, color="#999999", lw=1.5)
        marks = axes.plot(x, before, "o", mfc="white", color=model_colour(0), ms=11, mew=2)
        marks += axes.plot(x, after, "v", color=model_colour(1), ms=7)
        names_along_x(axes, list(map(label, bodies)), "RMS error, km")
        return finish(figure, "corrections.png", title, marks, ["as it is", "corrected"])
