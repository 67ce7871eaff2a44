"""The plot of what a diagnosis gains."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from kepler.constants import Array

from ....core.bodies import in_a_sentence, label
from ....core.wording import figure as number
from ...plotting import body_colour
from ...text.blocks import Picture
from .canvas import LEAST_ERROR, MOST_BODIES, add_legend, canvas_of_rows, log_x_axis

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def before_and_after(rms_km: Mapping[str, tuple[float, float]]) -> Picture:
    """Each body's RMS error as it is, and with every finding corrected."""
    bodies = list(rms_km)[:MOST_BODIES]
    before, after = np.maximum([rms_km[body] for body in bodies], LEAST_ERROR).T
    best = int(np.argmax(before / after))
    title = (
        f"The corrections cut {in_a_sentence(bodies[best])}'s error most, from "
        f"{number(before[best])} to {number(after[best])} km"
    )
    return Picture("corrections.png", title, partial(_draw, bodies, before, after))


def _draw(bodies: list[str], before: Array, after: Array, title: str) -> "Figure":
    figure, axes = canvas_of_rows(title, [label(body) for body in bodies])
    rows, colours = np.arange(len(bodies)), [body_colour(body) for body in bodies]
    axes.hlines(rows, after, before, colors=colours, lw=2)
    axes.scatter(before, rows, s=110, c="white", edgecolors=colours, linewidths=2, zorder=3)
    axes.scatter(after, rows, s=36, c=colours, zorder=4)
    log_x_axis(axes, "RMS error, km", min(*before, *after), max(*before, *after))
    marks = axes.plot([], "o", color="#555555", mfc="white", ms=10, mew=2)
    marks += axes.plot([], "o", color="#555555")
    add_legend(figure, marks, ["as it is", "corrected"])
    return figure
