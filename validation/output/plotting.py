"""What all plots share: one colour a body, readable ticks, and text that stays text."""

import io
import textwrap
import warnings
import zlib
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
_MODEL_COLOURS = ("#cc6677", "#117733", "#332288", "#44aa99", "#ccaa44", "#555555", "#88bbee")
_TITLE_LETTERS_AN_INCH = 10
#: The height of a line of text.
LINE_INCHES = 0.2
_SETTINGS = {
    "text.parse_math": False,
    "text.hinting": "no_hinting",  # which is quicker, and pages scale their plots anyway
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
    """The body's colour, which is the same in every plot and page."""
    return _PLANET_COLOURS.get(body, OTHER_BODY_COLOUR)


def model_colour(index: int) -> str:
    """The colour of the model that has this place in a report."""
    return _MODEL_COLOURS[index % len(_MODEL_COLOURS)]


def short_number(value: float) -> str:
    """A tick label such as 0.01, 300, 20k or 5M."""
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:g}{suffix}"
    return f"{value:g}"


@contextmanager
def house_style() -> Iterator[None]:
    """Our style, whatever the user's matplotlibrc says. Make and save figures inside the block."""
    import matplotlib.style

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # such as a glyph that the font lacks
        yield


def title_lines(title: str, width_inches: float) -> list[str]:
    """The title, broken into lines that fit a figure of this width."""
    return textwrap.wrap(
        printable(title), int(_TITLE_LETTERS_AN_INCH * width_inches), break_on_hyphens=False
    )


def new_figure(title: str, width_inches: float, height_inches: float, dpi: int = 120) -> "Figure":
    """An empty figure with its title at the top left."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width_inches, height_inches), dpi=dpi, layout="constrained")
    lines = "\n".join(title_lines(title, width_inches))
    figure.suptitle(lines, x=0.01, ha="left", fontsize=11, fontweight="bold")
    return figure


def png_bytes(figure: "Figure", kind: str) -> bytes:
    """The figure as a PNG, signed as our output of this kind."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    buffer = io.BytesIO()
    # `savefig` would draw the figure twice, the first time for its layout alone.
    FigureCanvasAgg(figure).print_png(
        buffer, metadata={"Software": signature(kind)}, pil_kwargs={"compress_type": zlib.Z_RLE}
    )  # type: ignore[no-untyped-call]
    return buffer.getvalue()


def svg_bytes(figure: "Figure", kind: str) -> bytes:
    """The figure as an SVG, signed likewise and without a date."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", metadata={"Creator": signature(kind), "Date": None})
    return buffer.getvalue()
