"""Plots that hold models against each other, with a row for each."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from kepler.constants import Array

from ....core.wording import figure as number
from ....core.wording import listing
from ....measuring.report import ModelResult, maxima_by_row, rows_of_bodies
from ...plotting import body_colour, model_colour
from ...text.blocks import Picture
from .canvas import LEAST_ERROR, LEAST_PERCENT, MOST_BODIES, add_legend, canvas_of_rows, log_x_axis

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A model is best for a body if the next one's error is over this many times its own.
_CLEAR_LEAD = 1.01


def largest_errors(models: Sequence[ModelResult], file_name: str) -> Picture:
    """Each model's largest error for each body. The models must have one unit."""
    rows = dict(list(maxima_by_row(models).items())[:MOST_BODIES])
    # By body, then by model; NaN where a model lacks the body.
    errors = np.maximum(np.array(list(rows.values()), float), LEAST_ERROR)
    bodies = rows_of_bodies(models)
    colours = {name: body_colour(bodies[name][0]) for name in rows}
    names, unit = [model.name for model in models], models[0].unit.strip()
    title = _who_is_best(names, errors)
    return Picture(file_name, title, partial(_draw_largest, names, colours, errors, unit))


def _who_is_best(names: Sequence[str], errors: Array) -> str:
    """Name the model that wins most bodies. A tie is no win, nor is a body that only one has."""
    shared = errors[np.count_nonzero(~np.isnan(errors), axis=1) > 1]
    if not len(shared):
        return "These models have no body in common"
    best, second = np.sort(shared, axis=1)[:, :2].T
    winners = np.nanargmin(shared, axis=1)[_CLEAR_LEAD * best < second]
    wins = np.bincount(winners, minlength=len(names))
    if not wins.any():
        return "Of these models, none is clearly best for any body"
    leaders = [name for name, count in zip(names, wins, strict=True) if count == wins.max()]
    verb = "is best" if len(leaders) == 1 else "are each best"
    bodies = f"{wins.max()} of {len(shared)} bodies" if len(shared) > 1 else "the one shared body"
    return f"Of these models, {listing(leaders)} {verb} for {bodies}"


def _draw_largest(
    names: list[str], colours: Mapping[str, str], errors: Array, unit: str, title: str
) -> "Figure":
    figure, axes = canvas_of_rows(title, names)
    rows = np.arange(len(names))
    axes.hlines(rows, np.fmin.reduce(errors), np.fmax.reduce(errors), "#c8c8c8", lw=4)
    marks = [
        axes.plot(of_body, rows, "o", color=colour, mec="white", mew=0.5, ms=7)[0]
        for of_body, colour in zip(errors, colours.values(), strict=True)
    ]
    log_x_axis(axes, f"largest error, {unit}", np.nanmin(errors), np.nanmax(errors))
    add_legend(figure, marks, list(colours))
    return figure


def earth_mars_errors(percent: Mapping[str, float]) -> Picture:
    """A bar for each model's largest error in the Earth–Mars distance."""
    best = min(percent, key=percent.__getitem__)
    title = (
        f"Of these models, {best} has the Earth–Mars distance best, within {number(percent[best])}%"
    )
    return Picture("leaderboard-distance.png", title, partial(_draw_bars, percent))


def _draw_bars(percent: Mapping[str, float], title: str) -> "Figure":
    figure, axes = canvas_of_rows(title, list(percent))
    lengths = np.maximum(list(percent.values()), LEAST_PERCENT)
    bars = axes.barh(range(len(lengths)), lengths, height=0.6, color=model_colour(3))
    axes.bar_label(bars, [f"{number(one)}%" for one in percent.values()], padding=3)
    # The axis reaches 0.4 of its length further, which leaves room for the longest bar's label.
    room = max(lengths.max() / lengths.min(), 10) ** 0.4
    log_x_axis(axes, "largest error, %", lengths.min() / 2, lengths.max() * room)
    axes.grid(False, axis="y")
    return figure
