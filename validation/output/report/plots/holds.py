"""The strip along time that shows where each budget holds."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....core.wording import share
from ....measuring.holds import Hold
from ....measuring.report import ModelResult
from ...text.blocks import Picture
from ..spans import dates_word, from_to
from .canvas import TimeAxis, add_legend, canvas, few_ticks, shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLOURS = {"holds on every date": "#117733", "on some": "#ddcc77", "on none": "#dddddd"}
_ROW_INCHES, _LONGEST_CAPTION = 0.62, 48


def where_budgets_hold(models: Sequence[ModelResult]) -> Picture:
    """A strip for each model and budget. The title speaks of the first."""
    model, hold = models[0], models[0].holds[0]
    title = f"{model.name}: {hold.budget} holds on {share(hold.share)} of the "
    title += dates_word(model.span)
    if hold.run and hold.share < 1:
        title += f", longest {from_to(model.span, hold.from_jd, hold.until_jd)}"
    rows = [
        (f"{one.name}: {hold.budget}" if models[1:] else hold.budget, hold)
        for one in models
        for hold in one.holds
    ]
    return Picture("holds.png", title, partial(_draw, rows))


def _draw(rows: Sequence[tuple[str, Hold]], title: str) -> "Figure":
    figure, axes = canvas(title, 0.55 + _ROW_INCHES * len(rows))
    time = TimeAxis.over(np.array(hold.strip[:2]) for _, hold in rows)
    for base, (caption, hold) in enumerate(reversed(rows)):
        start_jd, end_jd, dates, held = hold.strip
        edges = time.x(
            np.linspace(start_jd, end_jd if dates[1:].size else end_jd + 1, len(dates) + 1)
        )
        kinds = (
            (held > 0) & (held == dates),
            (held > 0) & (held < dates),
            (held == 0) & (dates > 0),
        )
        for is_so, colour in zip(kinds, _COLOURS.values(), strict=True):
            axes.stairs(
                base + 0.22 + 0.4 * is_so,
                edges,
                baseline=base + 0.22,
                fill=True,
                color=colour,
                lw=0,
            )
        if hold.run:
            ends = time.x(np.array(hold.run[:2]))
            axes.plot(ends, [base + 0.12] * 2, "|-", color="black", lw=1.5, ms=6)
        text = shortened(caption, _LONGEST_CAPTION)
        axes.text(0.01, base + 0.64, text, transform=axes.get_yaxis_transform(), va="bottom")
    axes.set(xlabel=time.label, yticks=[], ylim=(0, len(rows)))
    axes.spines["left"].set_visible(False)
    axes.grid(False)
    axes.margins(x=0.01)
    few_ticks(axes, "x")
    marks = [axes.plot([], "s", color=colour, ms=9)[0] for colour in _COLOURS.values()]
    marks += axes.plot([], "-", color="black", lw=1.5)
    add_legend(figure, marks, [*_COLOURS, "the longest run"])
    return figure
