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

WIDTH = 9.0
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
