"""Plots of the error in the distance between two bodies, with a curve or a strip for each model."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np

from kepler.constants import AU_KM

from ....core.bodies import pair_label
from ....core.wording import figure as number
from ....core.wording import share
from ....measuring.curves import Envelope, PairCurves
from ....measuring.report import PairResult
from ...plotting import model_colour
from ...text.blocks import Picture
from ..spans import dates_word
from .canvas import (
    LEAST_PERCENT,
    TimeAxis,
    add_legend,
    canvas,
    draw_band,
    few_ticks,
    log_x_axis,
    shortened,
)
from .strips import Strip, draw_strips

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure

_HEIGHT_INCHES = 3.0
# A bound over five times the largest error is left out of view, since it would flatten the errors.
_FAR_BOUND = 5
_SIGNED_LABEL = "model minus truth, %"
_DISTANCE_LABELS = "true distance, au", "error, least to greatest, %"

#: Draws a plot, given the claim's bound and the title.
Draw = Callable[[float, str], "Figure"]


def of_pair(results: Mapping[str, PairResult], claim_percent: float, index: int) -> list[Picture]:
    """One pair's error over time, as a distribution, and against the true distance.

    `results` are by model, and the titles speak of the first. The files are "pair-INDEX-*.png".
    """
    curves = {name: result.curves for name, result in results.items() if result.curves}
    name, result = next(iter(results.items()))
    first, errors, days = curves[name], result.error_percent, dates_word(result.span)
    pair = pair_label(result.pair)
    peak_au = first.by_distance.x[first.by_distance.high.argmax()] / AU_KM
    over_time: Draw = partial(_draw_over_time, first.over_time, first.worst)
    by_distance: Draw = partial(_draw_by_distance, first.by_distance)
    if len(curves) > 1:
        over_time, by_distance = (
            partial(_draw_each, curves, view) for view in ("time", "distance")
        )
    plots: dict[str, tuple[str, Draw]] = {
        "time": (
            f"the {pair} distance is up to {number(errors.max)}% off, and within "
            f"{claim_percent:g}% on {share(result.share_within_claim)} of {days}",
            over_time,
        ),
        "distribution": (
            f"half of the {days} are within {number(errors.median)}%, and 95% of them within "
            f"{number(errors.p95)}%",
            partial(_draw_distribution, curves, days),
        ),
        "distance": (
            f"the error peaks when {pair.replace('–', ' and ')} are {peak_au:.2f} au apart",
            by_distance,
        ),
    }
    if result.span.dates == 1:
        del plots["distribution"], plots["distance"]
    return [
        Picture(f"pair-{index}-{suffix}.png", f"{name}: {title}", partial(draw, claim_percent))
        for suffix, (title, draw) in plots.items()
    ]


def _draw_each(
    curves: Mapping[str, PairCurves], view: Literal["time", "distance"], claim: float, title: str
) -> "Figure":
    """Draw a strip for each model, since one model's band would hide another's."""
    time, strips = TimeAxis.over(one.over_time.x for one in curves.values()), []
    for index, (name, one) in enumerate(curves.items()):
        caption = f"{shortened(name, 28)}: up to {number(abs(one.worst[1]))}%"
        curve = one.over_time if view == "time" else one.by_distance
        x = time.x(curve.x) if view == "time" else curve.x / AU_KM
        strips.append(Strip(caption, x, curve, model_colour(index)))
    labels = (time.label, _SIGNED_LABEL) if view == "time" else _DISTANCE_LABELS
    return draw_strips(strips, *labels, title, bound=claim)


def _draw_over_time(
    errors: Envelope, worst: tuple[float, float], claim: float, title: str
) -> "Figure":
    figure, axes = canvas(title, _HEIGHT_INCHES)
    time = TimeAxis.over([errors.x])
    draw_band(axes, time.x(errors.x), errors.low, errors.high, model_colour(0))
    worst_jd, worst_percent = worst
    marks = axes.plot(
        time.x(worst_jd), worst_percent, "o", mfc="none", mec="black", ms=9, clip_on=False
    )
    axes.margins(x=0.01, y=0.08)
    labels = ["worst date"]
    if claim < _FAR_BOUND * max(map(abs, axes.get_ylim())):
        axes.axhline(-claim, color="black", lw=1.2, zorder=3)
        marks.append(axes.axhline(claim, color="black", lw=1.2, zorder=3))
        labels.append(f"the bound: ±{claim:g}%")
    axes.set(xlabel=time.label, ylabel=_SIGNED_LABEL)
    few_ticks(axes, "x")
    few_ticks(axes, "y")
    add_legend(figure, marks, labels)
    return figure


def _draw_distribution(
    curves: Mapping[str, PairCurves], days: str, claim: float, title: str
) -> "Figure":
    figure, axes = canvas(title, _HEIGHT_INCHES)
    quantiles = np.maximum([curve.quantiles for curve in curves.values()], LEAST_PERCENT)
    shares = np.linspace(0, 100, quantiles.shape[1])
    marks: list[Artist] = []
    for index, errors in enumerate(quantiles):
        dashes = ("-", "--", "-.", ":")[index % 4]
        marks += axes.plot(errors, shares, dashes, color=model_colour(index), lw=2)
    marks.append(axes.axvline(claim, color="black", lw=1))
    axes.set(ylim=(0, 101), ylabel=f"share of {days} within it, %")
    # The smallest errors are where the error changes its sign, and would stretch the axis.
    least = quantiles[:, shares >= 5].min()
    log_x_axis(axes, "error in the distance, %", min(least, claim), max(quantiles.max(), claim))
    add_legend(figure, marks, [*curves, f"the bound: {claim:g}%"])
    return figure


def _draw_by_distance(errors: Envelope, claim: float, title: str) -> "Figure":
    figure, axes = canvas(title, _HEIGHT_INCHES)
    draw_band(axes, errors.x / AU_KM, errors.low, errors.high, model_colour(0))
    top = axes.get_ylim()[1]
    if claim < _FAR_BOUND * top:
        add_legend(figure, [axes.axhline(claim, color="black", lw=1)], [f"the bound: {claim:g}%"])
        top = max(top, 1.1 * claim)
    x_label, y_label = _DISTANCE_LABELS
    axes.set(xlabel=x_label, ylabel=y_label, ylim=(0, top))
    few_ticks(axes, "x")
    few_ticks(axes, "y")
    return figure
