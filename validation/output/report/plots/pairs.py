"""Plots of the error in a distance."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from kepler.constants import AU_KM, Array

from ....core.bodies import pair_label
from ....core.dates import decimal_years
from ....core.wording import figure as number
from ....core.wording import share
from ....measuring.curves import CLOSE_UP_DAYS, Envelope, PairCurves
from ....measuring.report import PairResult
from ...plotting import (
    model_colour,
    new_figure,
)
from ...text.blocks import Picture
from ..verdict import dates_word
from .parts import LEAST_PERCENT, WIDTH, draw_envelope, finish, log_ticks

CLAIM_COLOUR = "#ffe9a8"


def of_pair(results: Mapping[str, PairResult], claim_percent: float, index: int) -> list[Picture]:
    """One pair's error over time, as a distribution, and against the true distance."""
    curves = {name: pair.curves for name, pair in results.items() if pair.curves}
    name, first = next(iter(results.items()))
    return [
        draw(f"pair-{index}-{suffix}.png", name, first, curves, claim_percent)
        for suffix, draw in (
            ("time", _over_time),
            ("distribution", _distribution),
            ("distance", _by_distance),
        )
    ]


def _over_time(
    file_name: str, name: str, pair: PairResult, curves: Mapping[str, PairCurves], claim: float
) -> Picture:
    errors = pair.error_percent
    title = (
        f"{name}: the {pair_label(pair.pair)} distance is up to {number(errors.max)}% off, and "
        f"within {claim:g}% on {share(pair.share_within_claim)} of {dates_word(pair.span)}"
    )
    first = curves[name]
    has_close_up = np.ptp(first.over_time.x) > 3 * CLOSE_UP_DAYS and len(first.close_up.x) > 20
    with new_figure(title, WIDTH, 4.4) as figure:
        widths = [2, 1] if has_close_up else [1]
        row = figure.subplots(1, len(widths), squeeze=False, sharey=True, width_ratios=widths)[0]
        marks = _envelopes(
            row[0], [(decimal_years(c.over_time.x), c.over_time) for c in curves.values()]
        )
        if has_close_up:
            _envelopes(row[1], [(decimal_years(first.close_up.x), first.close_up)])
            row[1].set_title(f"{name[:20]}, round its worst date", loc="left", fontsize=10)
        jd, percent = first.worst
        for axes in row:
            worst = axes.plot(decimal_years(jd), percent, "o", mfc="none", mec="black", ms=10)
            axes.margins(x=0.01, y=0.08)
            axes.xaxis.set_major_locator(
                MaxNLocator(6 if axes is row[0] else 4, steps=[1, 2, 5, 10])
            )
            axes.set_xlabel("year")
        low, high = row[0].get_ylim()
        bands = [_claim_band(axes, claim) for axes in row]
        if claim > 5 * max(-low, high):  # so wide a band would flatten the errors
            row[0].set_ylim(low, high)
        row[0].set_ylabel("model minus true distance, %")
        labels = [*curves, f"worst: {errors.worst_date}", f"the claim: ±{claim:g}%"]
        return finish(figure, file_name, title, [*marks, *worst, bands[0]], labels)


def _claim_band(axes: Axes, claim: float) -> Artist:
    """In front of the errors, which would hide it."""
    for edge in (-claim, claim):
        axes.axhline(edge, color="black", lw=1, zorder=3)
    return axes.axhspan(-claim, claim, color=CLAIM_COLOUR, alpha=0.4, lw=0, zorder=2.5)


def _distribution(
    file_name: str, name: str, pair: PairResult, curves: Mapping[str, PairCurves], claim: float
) -> Picture:
    errors, days = pair.error_percent, dates_word(pair.span)
    title = (
        f"{name}: half of the {days} are within {number(errors.median)}%, and 95% of them "
        f"within {number(errors.p95)}%"
    )
    with new_figure(title, WIDTH, 4.0) as figure:
        axes = figure.subplots()
        marks: list[Artist] = []
        for index, curve in enumerate(curves.values()):
            shares = np.linspace(0, 100, len(curve.quantiles))
            dashes = ("-", "--", "-.", ":")[index % 4]
            marks += axes.plot(
                np.maximum(curve.quantiles, LEAST_PERCENT),
                shares,
                dashes,
                color=model_colour(index),
                lw=2,
            )
        marks.append(axes.axvline(claim, color="black", lw=1))
        axes.set(
            xscale="log", ylim=(0, 101), xlabel=f"error in the {pair_label(pair.pair)} distance, %"
        )
        axes.set_ylabel(f"share of {days} with a smaller error, %")
        least = min(
            claim / 2, *(curve.quantiles[len(curve.quantiles) // 50] for curve in curves.values())
        )
        axes.set_xlim(
            max(least, LEAST_PERCENT), 1.5 * max(claim, *(c.quantiles[-1] for c in curves.values()))
        )
        log_ticks(axes.xaxis)
        return finish(figure, file_name, title, marks, [*curves, f"the claim: {claim:g}%"])


def _by_distance(
    file_name: str, name: str, pair: PairResult, curves: Mapping[str, PairCurves], claim: float
) -> Picture:
    first = curves[name].by_distance
    title = (
        f"{name}: the error peaks when {pair_label(pair.pair).replace('–', ' and ')} are "
        f"{first.x[first.high.argmax()] / AU_KM:.2f} au apart"
    )
    with new_figure(title, WIDTH, 4.0) as figure:
        axes = figure.subplots()
        marks = _envelopes(
            axes, [(c.by_distance.x / AU_KM, c.by_distance) for c in curves.values()]
        )
        top = axes.get_ylim()[1]
        marks.append(axes.axhline(claim, color="black", lw=1))
        axes.set_ylim(0, max(top, 1.1 * claim) if claim < 5 * top else top)
        axes.set(xlabel="true distance, au", ylabel="error, least to greatest, %")
        return finish(figure, file_name, title, marks, [*curves, f"the claim: {claim:g}%"])


def _envelopes(axes: Axes, series: Sequence[tuple[Array, Envelope]]) -> list[Artist]:
    """One for each model, the smallest in front."""
    marks = [draw_envelope(axes, *one, model_colour(index)) for index, one in enumerate(series)]
    sizes = [max(envelope.high.max(), -envelope.low.min()) for _, envelope in series]
    for rank, index in enumerate(np.argsort(sizes)):
        marks[index].set_zorder(1 + 1 / (rank + 2))
    return marks
