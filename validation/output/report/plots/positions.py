"""Plots of the error in each body's position."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ....core.bodies import label
from ....core.dates import decimal_years
from ....core.wording import figure as number
from ....measuring.report import ModelResult, bodies_of, maxima_by_row
from ...plotting import (
    body_colour,
    model_colour,
    model_marker,
    new_figure,
    short_number,
)
from ...text.blocks import Picture
from .parts import (
    LEAST_KM,
    LEAST_PERCENT,
    MOST_BODIES,
    WIDTH,
    draw_envelope,
    finish,
    log_ticks,
    names_along_x,
)

_PARTS = ("radial", "along-track", "cross-track")


def of_positions(models: Sequence[ModelResult]) -> list[Picture]:
    """Position errors over time, split by direction, and side by side."""
    models = [model for model in models if model.unit == models[0].unit]
    split = [_split(models)] if models[0].split_km else []
    return [_panels(models), *split, side_by_side(models, "models.png")]


def side_by_side(models: Sequence[ModelResult], file_name: str) -> Picture:
    """Each model's maximum position error for each body, and its Earth–Mars distance error."""
    rows, unit = dict(list(maxima_by_row(models).items())[:MOST_BODIES]), models[0].unit
    bodies, worst = list(rows), np.array(list(rows.values()), float).T
    title = (
        f"The errors of {models[0].name} range from {number(np.nanmin(worst))} to "
        f"{number(np.nanmax(worst))}{unit}"
    )
    if len(models) > 1:
        wins = np.bincount(np.nanargmin(worst, axis=0))
        title = (
            f"{models[int(wins.argmax())].name} has the smallest error for {wins.max()} of "
            f"{len(bodies)} bodies"
        )
    elif len(bodies) == 1:
        title = f"{models[0].name}: {bodies[0]} is up to {number(worst[0][0])}{unit} off"
    percents = [
        [m.pairs["earth-mars"].error_percent.max if "earth-mars" in m.pairs else math.nan]
        for m in models
    ]
    panels = [(bodies, np.maximum(worst, LEAST_KM), f"maximum error, {unit.strip()}")]
    if not np.isnan(percents).all():
        floored = np.maximum(percents, LEAST_PERCENT)
        panels.append((["Earth–Mars"], floored, "maximum distance error, %"))
    with new_figure(title, WIDTH, 4.6) as figure:
        widths = [len(names) for names, _, _ in panels]
        row = figure.subplots(1, len(panels), squeeze=False, width_ratios=widths)[0]
        for axes, (names, errors, ylabel) in zip(row, panels, strict=True):
            for index, values in enumerate(errors):
                x = np.arange(len(names)) + 0.7 * (index + 0.5) / len(models) - 0.35
                axes.plot(x, values, model_marker(index), color=model_colour(index))
            names_along_x(axes, names, ylabel)
        return finish(figure, file_name, title, row[0].lines, [model.name for model in models])


def _panels(models: Sequence[ModelResult]) -> Picture:
    first = models[0]
    # Earth and the barycentre share a panel unless one model has both.
    apart = any({"earth", "emb"} <= model.bodies.keys() for model in models)
    panels: dict[str, list[str]] = {}
    for body in bodies_of(models)[:MOST_BODIES]:
        panels.setdefault("earth" if body == "emb" and not apart else body, []).append(body)
    worst, errors = first.worst_body, first.lead(first.worst_body)
    title = (
        f"{first.name}: the largest error is {label(worst)}'s, {number(errors.max)}{first.unit} "
        f"on {errors.worst_date}"
    )
    columns = math.ceil(math.sqrt(len(panels)))
    rows = math.ceil(len(panels) / columns)
    with new_figure(title, WIDTH, 1.4 + 2.0 * rows) as figure:
        for place, bodies in enumerate(panels.values(), 1):
            axes = figure.add_subplot(rows, columns, place)
            for index, model in enumerate(models):
                for curve in (model.curves[body] for body in bodies if body in model.curves):
                    if index:
                        peaks = np.maximum(curve.high, LEAST_KM)
                        axes.plot(decimal_years(curve.x), peaks, **_plain_line(index), zorder=0.9)
                    else:
                        draw_envelope(axes, decimal_years(curve.x), curve, body_colour(bodies[0]))
            axes.set_title(" / ".join(label(body)[:30] for body in bodies), loc="left")
            axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
            if len(models) > 1:
                axes.set_yscale("log")
                log_ticks(axes.yaxis)
            else:
                axes.set_ylim(bottom=0)
                axes.yaxis.set_major_formatter(FuncFormatter(short_number))
            if place > len(panels) - columns:
                axes.set_xlabel("year")
        figure.supylabel(f"error, {first.unit.strip()}", fontsize=10)
        marks = [
            Patch(color=body_colour(worst)),
            *(Line2D([], [], **_plain_line(i)) for i in range(1, len(models))),
        ]
        labels = [
            f"{first.name} (in each body's colour)",
            *(f"{m.name} (peaks)" for m in models[1:]),
        ]
        return finish(figure, "positions.png", title, marks if len(models) > 1 else [], labels)


def _split(models: Sequence[ModelResult]) -> Picture:
    models = [model for model in models if model.split_km]
    first = np.array(list(models[0].split_km.values()))
    counts = np.bincount(first.argmax(axis=1), minlength=3)
    title = (
        f"{models[0].name}: the error is mostly {_PARTS[counts.argmax()]} for {counts.max()} "
        f"of {len(first)} bodies"
    )
    with new_figure(title, WIDTH, 1.6 + 1.9 * len(models)) as figure:
        for model, axes in zip(
            models, figure.subplots(len(models), squeeze=False)[:, 0], strict=True
        ):
            bodies = [body for body in bodies_of([model]) if body in model.split_km][:MOST_BODIES]
            for part, marker in enumerate("o>^"):
                x = np.arange(len(bodies)) + 0.2 * (part - 1)
                km = [max(model.split_km[body][part], LEAST_KM) for body in bodies]
                axes.scatter(x, km, marker=marker, s=55, c=[body_colour(body) for body in bodies])
            axes.set_title(model.name, loc="left")
            names_along_x(axes, list(map(label, bodies)), "RMS error, km")
        marks = [Line2D([], [], marker=marker, ls="", color="#555555") for marker in "o>^"]
        return finish(figure, "split.png", title, marks, _PARTS)


def _plain_line(index: int) -> dict[str, Any]:
    """Without a colour, since in the panels colour stands for the body."""
    return {
        "color": ("#b8b8b8", "#222222")[index % 2],
        "ls": ("-", "--", ":")[(index - 1) // 2 % 3],
        "lw": 0.7,
    }
