"""The margins round a plot's one pair of axes.

Matplotlib's constrained layout measures every artist twice, which takes a third of a plot's time.
Here only the labels at the left and the legend are, since lines of text have a known height.
"""

from matplotlib.figure import Figure
from matplotlib.layout_engine import LayoutEngine

from ...plotting import LINE_INCHES

# In inches. The right margin has room for half of the last tick's label.
_EDGE, _TICK, _RIGHT, _X_AXIS = 0.06, 0.12, 0.28, 0.48


class Margins(LayoutEngine):
    """Leaves room for a title above the axes, and for a legend below them."""

    _adjust_compatible, _colorbar_gridspec = True, False

    def execute(self, fig: Figure) -> None:
        (axes,), (title,), (width, height) = fig.axes, fig.texts, fig.get_size_inches()
        widths = [label.get_window_extent().width / fig.dpi for label in axes.get_yticklabels()]
        left = _EDGE + LINE_INCHES * bool(axes.get_ylabel()) + max(widths, default=0) + _TICK
        top = _EDGE + LINE_INCHES * len(title.get_text().splitlines()) + _EDGE
        bottom = _X_AXIS + sum(
            one.get_window_extent().height / fig.dpi + _EDGE for one in fig.legends
        )
        title.set_y(1 - _EDGE / height)
        fig.subplots_adjust(left / width, bottom / height, 1 - _RIGHT / width, 1 - top / height)
