"""What the report's plots are drawn on, and the pieces that several of them have."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from kepler.constants import Array

from ....core.dates import decimal_years, format_date
from ....core.wording import printable
from ...plotting import LINE_INCHES, new_figure, short_number, title_lines

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# So narrow that the text can be read on a phone. A wide page shows two plots abreast.
WIDTH_INCHES, DPI = 4.5, 144
MOST_BODIES = 16
# Log axes need a floor: an exact model's error is zero.
LEAST_ERROR, LEAST_PERCENT = 1e-6, 1e-12
# Years would need decimals on a shorter axis than this, so it counts days.
_SHORTEST_IN_YEARS_DAYS = 6 * 365
# A line of the legend has room for this many letters, and each mark takes the room of five.
_LEGEND_LETTERS, _MARK_LETTERS = 54, 5
_MOST_LEGEND_COLUMNS = 3
_LONGEST_ROW_NAME, _LONGEST_LABEL = 20, 40


class TimeAxis(NamedTuple):
    """Calendar years or, for a short span, days from `first_jd`."""

    first_jd: float | None

    @classmethod
    def over(cls, dates: Iterable[Array]) -> "TimeAxis":
        """Choose the axis for all of these Julian dates."""
        jd = np.concatenate(list(dates))
        is_long = np.ptp(jd) > _SHORTEST_IN_YEARS_DAYS
        return cls(None if is_long else math.floor(jd.min() - 0.5) + 0.5)

    def x(self, jd: Array | float) -> Array:
        """Where dates lie on it."""
        return decimal_years(jd) if self.first_jd is None else np.asarray(jd - self.first_jd)

    @property
    def label(self) -> str:
        """As in "year", or "days from 2017-01-01"."""
        return "year" if self.first_jd is None else f"days from {format_date(self.first_jd)}"


def canvas(title: str, height_inches: float) -> tuple["Figure", "Axes"]:
    """A figure with one pair of axes, which get this height however long the title is."""
    from .margins import Margins  # which needs Matplotlib

    title_inches = LINE_INCHES * len(title_lines(title, WIDTH_INCHES))
    figure = new_figure(title, WIDTH_INCHES, height_inches + title_inches, DPI)
    figure.set_layout_engine(Margins())
    return figure, figure.add_subplot()


def canvas_of_rows(title: str, names: Sequence[str]) -> tuple["Figure", "Axes"]:
    """A canvas with a row for each name: the first at the top, at y = 0, the next at y = 1."""
    figure, axes = canvas(title, 0.7 + 0.3 * len(names))
    axes.set_yticks(range(len(names)), [shortened(name, _LONGEST_ROW_NAME) for name in names])
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    return figure, axes


def add_legend(figure: "Figure", marks: Sequence["Artist"], labels: Sequence[str]) -> None:
    """Put a legend below the axes, in as many columns as fit, and make room for it."""
    labels = [shortened(label, _LONGEST_LABEL) for label in labels]
    fitting = _LEGEND_LETTERS // (max(map(len, labels)) + _MARK_LETTERS)
    columns = min(fitting, _MOST_LEGEND_COLUMNS, len(labels))
    figure.set_figheight(figure.get_figheight() + LINE_INCHES * math.ceil(len(labels) / columns))
    figure.legend(
        marks,
        labels,
        loc="lower center",
        borderaxespad=0,
        ncols=columns,
        handlelength=1.4,
        columnspacing=1,
    )


def shortened(name: str, longest: int) -> str:
    """The name without its middle, if it is too long: files often differ only at their ends."""
    name, half = printable(name), (longest - 1) // 2
    return name if len(name) <= longest else f"{name[:half]}…{name[-half:]}"


def draw_band(axes: "Axes", x: Array, low: Array, high: Array, colour: str) -> None:
    """Fill from low to high, or draw dots if there are too few values for a band."""
    if len(x) < 3:
        axes.plot(x, high, "o", color=colour, clip_on=False)
    else:
        axes.fill_between(x, low, high, color=colour, lw=1)


def log_x_axis(axes: "Axes", label: str, least: float, most: float) -> None:
    """Make the x axis logarithmic over these values, with a few plain numbers as its ticks."""
    low, high = math.log10(least), math.log10(most)
    margin = max(0.06 * (high - low), 0.35)  # which leaves room for two ticks
    low, high = low - margin, high + margin
    powers = range(math.ceil(low), math.floor(high) + 1)
    if len(powers) < 2:
        nearby = range(math.floor(low), math.ceil(high))
        ticks = [digit * 10.0**power for power in nearby for digit in (1, 2, 5)]
    else:
        ticks = [10.0**power for power in powers[:: math.ceil(len(powers) / 5)]]
    axes.set_xscale("log")
    axes.set_xticks(ticks, [short_number(tick) for tick in ticks])
    axes.minorticks_off()
    axes.set(xlim=(10**low, 10**high), xlabel=label)


def few_ticks(axes: "Axes", axis: Literal["x", "y"]) -> None:
    """Leave an axis only as many round ticks as a narrow plot has room for."""
    axes.locator_params(axis, nbins=6, steps=[1, 2, 5, 10])
