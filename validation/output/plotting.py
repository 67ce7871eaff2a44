"""What all plots share: one colour a body, readable ticks, and text that stays text."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..core.bodies import PLANETS
from ..core.files import signature
from ..core.wording import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's and Paul Tol's colours, which colour-blind readers can tell apart.
_PLANET_COLOURS = dict(
    zip(
        PLANETS,
        "#8c8c8c #e69f00 #0072b2 #0072b2 #d55e00 #999933 #cc79a7 #56b4e9 #7a6fd0 #009e73".split(),  # noqa: SIM905
        strict=True,
    )
)
OTHER_BODY_COLOUR = "#a6761d"
_MODEL_COLOURS = ("#882255", "#117733", "#332288", "#44aa99", "#ccaa44", "#555555", "#88bbee")
_MARKERS = "osD^vPX*<>"
_SETTINGS = {
    "text.parse_math": False,
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "svg.hashsalt": "kepler",
    "svg.fonttype": "none",
}


def body_colour(body: str) -> str:
    """The same in every plot and page."""
    return _PLANET_COLOURS.get(body, OTHER_BODY_COLOUR)


def model_colour(index: int) -> str:
    """By the model's place in the report."""
    return _MODEL_COLOURS[index % len(_MODEL_COLOURS)]


def model_marker(index: int) -> str:
    """So that colour is not all that tells models apart."""
    return _MARKERS[index % len(_MARKERS)]


def short_number(value: float, _position: int | None = None) -> str:
    """A tick label such as 0.01, 300, 20k or 5M."""
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:g}{suffix}"
    return f"{value:g}"


@contextmanager
def new_figure(title: str, width: float, height: float) -> Iterator["Figure"]:
    """A figure in our style, whatever the user's matplotlibrc says. Save it inside the block."""
    import matplotlib.style
    from matplotlib.figure import Figure

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # such as a glyph that the font lacks
        figure = Figure(figsize=(width, height), dpi=120, layout="constrained")
        wrapped = textwrap.fill(printable(title), int(10 * width))
        figure.suptitle(wrapped, x=0.01, ha="left", fontsize=12, fontweight="bold")
        yield figure


def image_bytes(figure: "Figure", kind: str, form: str = "png") -> bytes:
    """The figure as PNG or SVG, signed as ours and without a date."""
    buffer = io.BytesIO()
    metadata = (
        {"Software": signature(kind)}
        if form == "png"
        else {"Creator": signature(kind), "Date": None}
    )
    figure.savefig(buffer, format=form, metadata=metadata)
    return buffer.getvalue()
