"""Plots of one model's error in each body's position."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....core.bodies import in_a_sentence, label
from ....core.wording import figure as number
from ....measuring.metrics import lead_metric
from ....measuring.report import ModelResult, bodies_of
from ...plotting import body_colour, model_colour
from ...text.blocks import Picture
from ..spans import date_in
from .canvas import (
    LEAST_ERROR,
    MOST_BODIES,
    TimeAxis,
    add_legend,
    canvas_of_rows,
    log_x_axis,
    shortened,
)
from .strips import Strip, draw_strips

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# In the order of `ModelResult.split_km`: radial, along-track and cross-track.
_DIRECTIONS = {"in distance": "o", "along the orbit": ">", "out of its plane": "^"}
_IN_WORDS = {
    "position_km": ("in position", " km"),
    "sky_arcsec": ("on the sky", "″"),
    "longitude_arcsec": ("in longitude", "″"),
    "latitude_arcsec": ("in latitude", "″"),
}
_MOST_BODIES_OF_TWO = 2


def of_positions(model: ModelResult, index: int) -> list[Picture]:
    """The errors over time, on the sky too, and by direction. The first model has index 1."""
    suffix = f"-{index}" if index > 1 else ""
    bodies = bodies_of([model])
    leading = {body: lead_metric(model.bodies[body]) for body in bodies}
    pictures = [_over_time(model, leading, f"positions{suffix}.png")]
    seen = {body: "sky_arcsec" for body in bodies if "sky_arcsec" in model.bodies[body]}
    if seen and model.gives.has_distance:
        pictures.append(_over_time(model, seen, f"sky{suffix}.png"))
    if split_km := {b: model.split_km[b] for b in bodies[:MOST_BODIES] if b in model.split_km}:
        pictures.append(_by_direction(model.name, split_km, f"split{suffix}.png"))
    return pictures


def _over_time(model: ModelResult, metrics: Mapping[str, str], file_name: str) -> Picture:
    """A strip for each body, of the metric that `metrics` gives for it."""
    errors = {body: model.bodies[body][metric] for body, metric in metrics.items()}
    worst = max(errors, key=lambda body: errors[body].max)
    what, unit = _IN_WORDS[metrics[worst]]
    title = (
        f"{model.name}: the largest error {what} is {in_a_sentence(worst)}'s, "
        f"{number(errors[worst].max)}{unit} on {date_in(model.span, errors[worst].worst_date)}"
    )
    curves = {body: model.curves[body][metrics[body]] for body in list(metrics)[:MOST_BODIES]}
    time = TimeAxis.over(curve.x for curve in curves.values())
    strips = [
        Strip(_caption(label(body), errors[body].max, unit), time.x(c.x), c, body_colour(body))
        for body, c in curves.items()
    ]
    return Picture(
        file_name, title, partial(draw_strips, strips, time.label, _y_label(metrics[worst]))
    )


def of_two(old: ModelResult, new: ModelResult, bodies: Sequence[str]) -> Picture:
    """The first few of these bodies' errors over time, in one model above the other."""
    bodies, models = bodies[:_MOST_BODIES_OF_TWO], (old, new)
    curves = {b: [m.curves[b][lead_metric(m.bodies[b])] for m in models] for b in bodies}
    time = TimeAxis.over(curve.x for both in curves.values() for curve in both)
    strips = []
    for body, both in curves.items():
        reach = max(model.lead(body).max for model in models)
        for index, (model, curve) in enumerate(zip(models, both, strict=True)):
            caption = _caption(f"{label(body)}, {model.name}", model.lead(body).max, model.unit)
            strips.append(Strip(caption, time.x(curve.x), curve, model_colour(index), reach))
    before, after = (f"{number(model.lead(bodies[0]).max)}{model.unit}" for model in models)
    title = (
        f"{label(bodies[0])}'s largest error is {before} in {old.name}, and {after} in {new.name}"
    )
    y_label = _y_label(lead_metric(old.bodies[bodies[0]]))
    return Picture("differences.png", title, partial(draw_strips, strips, time.label, y_label))


def _caption(name: str, most: float, unit: str) -> str:
    return f"{shortened(name, 26)}: up to {number(most)}{unit}"


def _y_label(metric: str) -> str:
    return "error, km" if metric == "position_km" else "error, arcseconds (″)"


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
