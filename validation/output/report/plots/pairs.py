"""Plots of the error in the distance between two bodies, with a curve for each model."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from kepler.constants import AU_KM, Array

from ....core.bodies import pair_label
from ....core.wording import figure as number
from ....core.wording import share
from ....measuring.curves import CLOSE_UP_DAYS, Envelope, PairCurves
from ....measuring.report import PairResult
from ...plotting import model_colour
from ...text.blocks import Picture
from ..spans import dates_word
from .canvas import LEAST_PERCENT, TimeAxis, add_legend, canvas, draw_band, few_ticks, log_x_axis

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_HEIGHT_INCHES = 3.0
# A bound over five times the largest error is left out of view, since it would flatten the errors.
_FAR_BOUND = 5
# A close-up is drawn if it is under a third of the span, and has over twenty dates.
_CLOSE_UP_FACTOR, _CLOSE_UP_DATES = 3, 20


def of_pair(results: Mapping[str, PairResult], claim_percent: float, index: int) -> list[Picture]:
    """One pair's error over time, close up, as a distribution, and against the true distance.

    `results` are by model, and the titles speak of the first. The files are "pair-INDEX-*.png".
    """
    curves = {name: result.curves for name, result in results.items() if result.curves}
    name, result = next(iter(results.items()))
    first, errors, days = curves[name], result.error_percent, dates_word(result.span)
    pair = pair_label(result.pair)
    peak_au = first.by_distance.x[first.by_distance.high.argmax()] / AU_KM
    plots = {
        "time": (
            f"the {pair} distance is up to {number(errors.max)}% off, and within "
            f"{claim_percent:g}% on {share(result.share_within_claim)} of {days}",
            partial(_draw_over_time, {n: c.over_time for n, c in curves.items()}, first.worst),
        ),
        "worst": (
            f"close up, the {pair} error around its worst date, {errors.worst_date}",
            partial(_draw_over_time, {name: first.close_up}, first.worst),
        ),
        "distribution": (
            f"half of the {days} are within {number(errors.median)}%, and 95% of them within "
            f"{number(errors.p95)}%",
            partial(_draw_distribution, curves, days),
        ),
        "distance": (
            f"the error peaks when {pair.replace('–', ' and ')} are {peak_au:.2f} au apart",
            partial(_draw_by_distance, {n: c.by_distance for n, c in curves.items()}),
        ),
    }
    is_long = np.ptp(first.over_time.x) > _CLOSE_UP_FACTOR * CLOSE_UP_DAYS
    if not is_long or len(first.close_up.x) <= _CLOSE_UP_DATES:
        del plots["worst"]
    if result.span.dates == 1:
        del plots["distribution"], plots["distance"]
    return [
        Picture(f"pair-{index}-{suffix}.png", f"{name}: {title}", partial(draw, claim_percent))
        for suffix, (title, draw) in plots.items()
    ]


def _draw_over_time(
    errors: Mapping[str, Envelope], worst: tuple[float, float], claim: float, title: str
) -> "Figure":
    figure, axes = canvas(title, _HEIGHT_INCHES)
    time = TimeAxis.over(one.x for one in errors.values())
    marks = _draw_envelopes(axes, [(time.x(one.x), one) for one in errors.values()])
    worst_jd, worst_percent = worst
    marks += axes.plot(
        time.x(worst_jd), worst_percent, "o", mfc="none", mec="black", ms=9, clip_on=False
    )
    axes.margins(x=0.01, y=0.08)
    labels = [*errors, "worst date"]
    if claim < _FAR_BOUND * max(map(abs, axes.get_ylim())):
        axes.axhline(-claim, color="black", lw=1.2, zorder=3)
        marks.append(axes.axhline(claim, color="black", lw=1.2, zorder=3))
        labels.append(f"the bound: ±{claim:g}%")
    axes.set(xlabel=time.label, ylabel="model minus truth, %")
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


def _draw_by_distance(errors: Mapping[str, Envelope], claim: float, title: str) -> "Figure":
    figure, axes = canvas(title, _HEIGHT_INCHES)
    marks = _draw_envelopes(axes, [(one.x / AU_KM, one) for one in errors.values()])
    labels, top = list(errors), axes.get_ylim()[1]
    if claim < _FAR_BOUND * top:
        marks.append(axes.axhline(claim, color="black", lw=1))
        labels.append(f"the bound: {claim:g}%")
        top = max(top, 1.1 * claim)
    axes.set_ylim(0, top)
    axes.set(xlabel="true distance, au", ylabel="error, least to greatest, %")
    few_ticks(axes, "x")
    few_ticks(axes, "y")
    add_legend(figure, marks, labels)
    return figure


def _draw_envelopes(axes: "Axes", series: Sequence[tuple[Array, Envelope]]) -> list["Artist"]:
    """Draw a band for each model at its x values, the smallest in front."""
    marks = [
        draw_band(axes, x, envelope.low, envelope.high, model_colour(index))
        for index, (x, envelope) in enumerate(series)
    ]
    sizes = [max(envelope.high.max(), -envelope.low.min()) for _, envelope in series]
    # Between the grid, at 0.5, and lines, at 2.
    for index, zorder in zip(np.argsort(sizes), np.linspace(1.9, 1, len(sizes)), strict=True):
        marks[index].set_zorder(zorder)
    return marks
