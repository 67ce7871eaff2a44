"""Plots of one model's error in each body's position."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....core.bodies import in_a_sentence, label
from ....core.wording import figure as number
from ....measuring.curves import Envelope
from ....measuring.report import ModelResult, bodies_of
from ...plotting import body_colour
from ...text.blocks import Picture
from .canvas import (
    LEAST_ERROR,
    MOST_BODIES,
    TimeAxis,
    add_legend,
    canvas,
    canvas_of_rows,
    draw_band,
    few_ticks,
    log_x_axis,
    shortened,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# In the order of `ModelResult.split_km`: radial, along-track and cross-track.
_DIRECTIONS = {"in distance": "o", "along the orbit": ">", "out of its plane": "^"}
_STRIP_INCHES, _LEAST_HEIGHT_INCHES, _CAPTION_INCHES = 0.5, 1.6, 0.22


def of_positions(model: ModelResult, index: int) -> list[Picture]:
    """The errors over time and, if they are known, by direction. The first model has index 1."""
    suffix = f"-{index}" if index > 1 else ""
    bodies = bodies_of([model])[:MOST_BODIES]
    pictures = [_over_time(model, bodies, f"positions{suffix}.png")]
    if split_km := {body: model.split_km[body] for body in bodies if body in model.split_km}:
        pictures.append(_by_direction(model.name, split_km, f"split{suffix}.png"))
    return pictures


def _over_time(model: ModelResult, bodies: list[str], file_name: str) -> Picture:
    worst = model.lead(model.worst_body)
    title = (
        f"{model.name}: the largest error is {in_a_sentence(model.worst_body)}'s, "
        f"{number(worst.max)}{model.unit} on {worst.worst_date}"
    )
    curves = {body: model.curves[body] for body in bodies}
    return Picture(file_name, title, partial(_draw_strips, curves, model.unit))


def _draw_strips(curves: Mapping[str, Envelope], unit: str, title: str) -> "Figure":
    """Draw a strip for each body, from 0 to its own largest error, under a caption with that."""
    height = max(_LEAST_HEIGHT_INCHES, _STRIP_INCHES * len(curves))
    figure, axes = canvas(title, height + 0.55)
    time = TimeAxis.over(curve.x for curve in curves.values())
    # Each strip is 1 high, and its curve gets what the caption leaves of that.
    room = 1 - _CAPTION_INCHES * len(curves) / height
    for base, (body, curve) in enumerate(reversed(list(curves.items()))):
        most = float(curve.high.max())
        low, high = (base + room * errors / (most or 1) for errors in (curve.low, curve.high))
        x = time.x(curve.x)
        axes.fill_between(x, base, low, color=body_colour(body), alpha=0.15, lw=0)
        draw_band(axes, x, low, high, body_colour(body))
        caption = f"{shortened(label(body), 24)}: up to {number(most)}{unit}"
        top_left = (0.01, base + room + 0.04)
        axes.text(*top_left, caption, transform=axes.get_yaxis_transform(), va="bottom")
    axes.hlines(range(len(curves)), 0, 1, "#999999", lw=0.6, transform=axes.get_yaxis_transform())
    axes.set(xlabel=time.label, ylabel=f"error, {unit.strip()}", yticks=[], ylim=(0, len(curves)))
    axes.margins(x=0.01)
    few_ticks(axes, "x")
    return figure


def _by_direction(name: str, split_km: dict[str, list[float]], file_name: str) -> Picture:
    counts = np.bincount(np.argmax(list(split_km.values()), axis=1))
    direction = list(_DIRECTIONS)[counts.argmax()]
    whose = f" for {counts.max()} of {len(split_km)} bodies" if len(split_km) > 1 else ""
    title = f"{name}: the error is mostly {direction}{whose}"
    return Picture(file_name, title, partial(_draw_directions, split_km))


def _draw_directions(split_km: dict[str, list[float]], title: str) -> "Figure":
    figure, axes = canvas_of_rows(title, [label(body) for body in split_km])
    rows, colours = np.arange(len(split_km)), [body_colour(body) for body in split_km]
    km = np.maximum(list(split_km.values()), LEAST_ERROR)
    marks = []
    for part, marker in enumerate(_DIRECTIONS.values()):
        axes.scatter(km[:, part], rows + 0.18 * (part - 1), marker=marker, s=45, c=colours)
        marks += axes.plot([], marker, color="#555555")
    log_x_axis(axes, "RMS error, km", km.min(), km.max())
    add_legend(figure, marks, list(_DIRECTIONS))
    return figure
