"""The three rotations as a GIF, or as a page with a slider."""

import io
import shlex
from pathlib import Path
from typing import Any

from ...core.asked import Asked
from ...core.bodies import label
from ...core.dates import format_exactly
from ...core.files import signature
from ..plotting import body_colour, house_style, new_figure
from ..text.blocks import Commands
from ..text.html import render_page
from .rotations import FRAMES_A_TURN, frames
from .values import StepValues

WEB = Path(__file__).with_name("web")
FRAME_MS, PAUSE_MS = 90, 1400
_ACCENT = "#b3261e"


def rotations_page(steps: StepValues, asked: Asked) -> bytes:
    """The rotations as a self-contained page with a slider."""
    values = {
        "frames": frames(steps),
        "colour": body_colour(steps.body),
        "framesATurn": FRAMES_A_TURN,
        "frameMs": FRAME_MS,
        "pauseMs": PAUSE_MS,
    }
    position = shlex.join(["kepler", "position", steps.body, format_exactly(steps.jd_tdb)])
    next_steps = [
        ("Hold the position against the true one:", f"{position} {asked.model_options(0)}"),
        (asked.introduction, asked.command),
    ]
    return render_page(
        WEB / "steps.html.jinja",
        "animation",
        title=_title(steps),
        data=values,
        next_steps=Commands(next_steps),
    )


def rotations_gif(steps: StepValues) -> bytes:
    """A looping GIF that rests after each rotation."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    colour = body_colour(steps.body)
    looks: dict[str, dict[str, Any]] = {
        "plane": {"color": "#c4c9d4"},
        "axis": {"color": "#8a90a0", "lw": 1},
        "turning": {"color": _ACCENT, "lw": 2},
        "orbit": {"color": colour, "lw": 2.2},
        "below": {"color": colour, "lw": 1.5, "ls": "--"},
        "post": {"color": colour, "lw": 0.5, "alpha": 0.5},
        "apse": {"color": colour, "lw": 1, "ls": ":"},
        "sun": {"color": "#f0c000", "marker": "o", "ms": 13},
        "planet": {"color": colour, "marker": "o", "ms": 9},
        "note": {"color": "#5b6170"},
        "angle": {"color": _ACCENT, "weight": "bold", "size": 12},
        "name": {"color": "black"},
    }
    images = []
    with house_style():
        figure = new_figure(_title(steps), 6, 4.8)
        figure.set_layout_engine("none")
        canvas, axes = FigureCanvasAgg(figure), figure.add_axes((0, 0.1, 1, 0.83))
        axes.set(xlim=(-1.5, 1.5), ylim=(-1.0, 1.05), aspect="equal")
        axes.set_axis_off()
        caption = figure.text(0.5, 0.1, "", ha="center", va="top")
        for frame in frames(steps):
            caption.set_text(frame.caption)
            for artist in (*axes.lines, *axes.texts):
                artist.remove()
            for style, points, text in frame.shapes:
                if text:
                    axes.text(
                        points[0][0], points[0][1], text, ha="center", va="center", **looks[style]
                    )
                else:
                    axes.plot(*zip(*points, strict=True), **looks[style])
            pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
            images.append(
                Image.frombytes("RGBA", size, pixels)
                .convert("RGB")
                .quantize(96, Image.Quantize.FASTOCTREE)
            )
    durations = [FRAME_MS if index % FRAMES_A_TURN else PAUSE_MS for index in range(len(images))]
    buffer = io.BytesIO()
    images[0].save(
        buffer,
        "GIF",
        save_all=True,
        append_images=images[1:],
        duration=durations,
        loop=0,
        comment=signature("animation"),
    )
    return buffer.getvalue()


def _title(steps: StepValues) -> str:
    return f"Three rotations orient the orbit of {label(steps.body)}"
