"""Several curves one above the other, each on a scale of its own, so that none hides another."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from kepler.constants import Array

from ....measuring.curves import Envelope
from ...plotting import short_number
from .canvas import add_legend, canvas, draw_band, few_ticks

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure

_STRIP_INCHES, _SIGNED_STRIP_INCHES, _LEAST_HEIGHT_INCHES, _CAPTION_INCHES = 0.6, 0.95, 1.6, 0.24
_ROUND_DIGITS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10)


class Strip(NamedTuple):
    """One curve, with the words above it."""

    caption: str
    x: Array
    curve: Envelope
    colour: str
    #: Its scale reaches this far at least, so that two strips can share one.
    reach: float = 0.0


def draw_strips(
    strips: Sequence[Strip], x_label: str, y_label: str, title: str, *, bound: float | None = None
) -> "Figure":
    """Draw the strips from the top down. A `bound`, in percent, is a line in those it falls in.

    They share one pair of axes, which is several times quicker to draw than a pair for each.
    """
    is_signed = any(strip.curve.low.min() < 0 for strip in strips)
    inches = _SIGNED_STRIP_INCHES if is_signed else _STRIP_INCHES
    height = max(_LEAST_HEIGHT_INCHES, inches * len(strips))
    figure, axes = canvas(title, height + 0.55)
    # Each strip is 1 high, and its curve gets what the caption leaves of that.
    room = 1 - _CAPTION_INCHES * len(strips) / height
    sides = (-1, 0, 1) if is_signed else (0, 1)
    ticks: dict[float, str] = {}
    bounds: list[Artist] = []
    for base, (caption, x, curve, colour, reach) in enumerate(reversed(strips)):
        top = _round_above(max(reach, curve.high.max(), -curve.low.min()))
        zero = base + (room / 2 if is_signed else 0)
        scale = (base + room - zero) / top
        low, high = zero + scale * curve.low, zero + scale * curve.high
        if not is_signed:
            axes.fill_between(x, zero, low, color=colour, alpha=0.15, lw=0)
        draw_band(axes, x, low, high, colour)
        ticks |= {zero + side * scale * top: short_number(side * top) for side in sides}
        if bound and bound <= top:
            heights = (zero + side * scale * bound for side in sides if side)
            bounds += (axes.axhline(y, color="black", lw=1, zorder=3) for y in heights)
        top_left = (0.01, base + room + 0.02)
        axes.text(*top_left, caption, transform=axes.get_yaxis_transform(), va="bottom")
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set(xlabel=x_label, ylabel=y_label, ylim=(0, len(strips)))
    axes.margins(x=0.01)
    few_ticks(axes, "x")
    if bounds:
        add_legend(figure, bounds[:1], [f"the bound: {'±' if is_signed else ''}{bound:g}%"])
    return figure


def _round_above(value: float) -> float:
    """The next round number at or above the value: 2.3 gives 3, and 0 gives 1."""
    power = 10.0 ** math.floor(math.log10(value or 1))
    return float(power * _ROUND_DIGITS[np.searchsorted(_ROUND_DIGITS[:-1], value / power)])
