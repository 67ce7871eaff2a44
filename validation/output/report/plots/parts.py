"""The pieces that several plots are made of."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from kepler.constants import Array

from ....measuring.curves import Envelope
from ...plotting import (
    image_bytes,
    short_number,
)
from ...text.blocks import Picture

WIDTH, MOST_BODIES = 9.0, 16
# Log axes need a floor: an exact model's error is zero.
LEAST_KM, LEAST_PERCENT = 1e-6, 1e-12


def draw_envelope(axes: Axes, x: Array, envelope: Envelope, colour: str) -> Artist:
    """The band from least to greatest, or dots if there are too few for a band."""
    if len(x) < 3:
        return axes.plot(x, envelope.high, "o", color=colour)[0]
    return axes.fill_between(x, envelope.low, envelope.high, color=colour, lw=1.3)


def log_ticks(axis: Axis) -> None:
    """Plain numbers on a log axis, closer together the less it spans."""
    low, high = axis.get_view_interval()
    subs = (1.0,) if high > 100 * low else (1.0, 2.0, 5.0) if high > 4 * low else range(1, 10)
    axis.set_major_locator(LogLocator(subs=subs, numticks=10))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(short_number))


def finish(
    figure: Figure, file_name: str, title: str, marks: Sequence[Artist], labels: Sequence[str]
) -> Picture:
    """Put the legend below the figure, and draw it."""
    if marks:
        figure.legend(
            marks,
            [text[:50] for text in labels],
            loc="outside lower center",
            ncols=min(len(marks), 5 if len(marks) == 5 else 4),
        )
    return Picture(file_name, title, image_bytes(figure, "report"))


def names_along_x(axes: Axes, names: Sequence[str], ylabel: str) -> None:
    """A column for each name, under a log axis."""
    axes.set(yscale="log", ylabel=ylabel, xlim=(-0.5, len(names) - 0.5))
    axes.set_xticks(
        range(len(names)), [name[:20] for name in names], rotation=30 if len(names) > 10 else 0
    )
    axes.grid(False, axis="x")
    for stripe in range(0, len(names), 2):
        axes.axvspan(stripe - 0.5, stripe + 0.5, color="#f5f5f5", zorder=0, lw=0)
    axes.margins(y=0.12)
    log_ticks(axes.yaxis)
