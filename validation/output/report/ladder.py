"""The ladder: the years for which each body stays within each of four angles."""

from collections.abc import Sequence

from ...core.bodies import label
from ...measuring.holds import RUNGS, Run
from ...measuring.report import ModelResult, bodies_of
from ..text.blocks import Block, Grid, Paragraph
from .spans import from_to, too_coarse
from .years import length_in_words, whole_years

ANGLE_MARKS = "1° is 60′ (arcminutes), and 1′ is 60″ (arcseconds); the full Moon is about 30′ wide."
LADDER_KEY = (
    "Years are whole ones, the last included; a shorter run is given by its length. “At least” "
    "marks a run that reaches an end of the span."
)


def ladder(model: ModelResult) -> list[Block]:
    """The years for which each body stays within 1°, 10′, 1′ and 10″: a sentence and a table.

    Bodies that cannot be seen on the model's sky get a table of their own. Earth needs none if
    others are seen, since its error is in theirs.
    """
    bodies = [body for body in bodies_of([model]) if model.ladder[body]]
    seen = [body for body in bodies if "sky_arcsec" in model.bodies[body]]
    left_out = [*seen, "earth", "emb"] if set(seen) - {"moon"} else seen
    unseen = [body for body in bodies if body not in left_out]
    blocks = [*_ladder_of(model, seen, on_sky=True), *_ladder_of(model, unseen, on_sky=False)]
    return blocks or [Paragraph(f"No angle of {model.name} was measured, so it has no ladder.")]


def _ladder_of(model: ModelResult, bodies: Sequence[str], *, on_sky: bool) -> list[Block]:
    if not bodies:
        return []
    where = "on the sky" if on_sky else f"as seen from {model.convention.origin.in_words}"
    text = (
        f"The longest run of years for which {model.name} keeps each body within an angle {where}"
    )
    if not model.share_dates(bodies):
        text += ", each on its own dates."
    else:
        windows = model.windows[bodies[0]]
        text += f", {from_to(model.span, windows.start_jd, windows.end_jd)}."
    if gap_days := model.coarse_gap_days(bodies, on_sky=on_sky):
        text += f" {too_coarse(gap_days, model.span)}"
    rows = [
        [label(body), *(_rung(run, bool(gap_days)) for run in model.ladder[body])]
        for body in bodies
    ]
    return [Paragraph(text), Grid(["Body", *(f"Within {rung}" for rung in RUNGS)], rows)]


def _rung(run: Run | None, is_coarse: bool) -> str:
    """Write a run as its whole calendar years, first and last included, or else by its length."""
    if run is None:
        return "never"
    if run.reaches_start and run.reaches_end:
        return "throughout"
    if not (years := whole_years(run)):
        return length_in_words(run, is_coarse)
    at_least = "at least " if run.reaches_start or run.reaches_end else ""
    return at_least + (f"{years[0]} to {years[-1]}" if years[1:] else f"all of {years[0]}")
