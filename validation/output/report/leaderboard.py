"""The report's leaderboard, and the ladder of the published tables."""

from typing import TYPE_CHECKING

from ...core.wording import listing
from ..text.blocks import Block, Bullets, Heading, Paragraph
from . import grids
from .ladder import LADDER_KEY, ladder
from .plots.models import earth_mars_errors, largest_errors
from .spans import describe_span, too_coarse

if TYPE_CHECKING:
    from ...measuring.leaderboard import Leaderboard

GOOD_ENOUGH_PERCENT = (1, 0.1, 0.01, 0.001)


def leaderboard_blocks(board: "Leaderboard | None") -> list[Block]:
    """Every built-in table and peer, and the simplest that meets each of a few bounds."""
    if board is None:
        return []
    blocks: list[Block] = [Heading("Leaderboard")]
    if board.results:
        about = Bullets([f"{model.name}: {model.about}" for model in board.results])
        blocks += [Paragraph(_introduction(board)), grids.leaderboard(board), about]
    if len(board.results) > 1:
        blocks.append(largest_errors(board.results, "leaderboard.png"))
    if len(board.earth_mars_percent) > 1:
        blocks.append(earth_mars_errors(board.earth_mars_percent))
    if advice := _simplest_good_enough(board):
        blocks += [Paragraph("The simplest model that is good enough:"), Bullets(advice)]
    if board.notes:
        blocks += [Paragraph("Notes:"), Bullets(board.notes)]
    if board.ladders:
        blocks += [Heading("The published tables, for which years"), Paragraph(LADDER_KEY)]
        blocks += [block for model in board.ladders for block in ladder(model)]
    return blocks


def _introduction(board: "Leaderboard") -> str:
    """Say what the table holds, and on which dates. Only Horizons files make those differ."""
    spans = listing(dict.fromkeys(describe_span(model.span) for model in board.results), "or")
    text = (
        "The largest errors of the built-in tables and peers, in km for each body. The simplest "
        f"model is first, and the best of each column is marked. All are measured on {spans}."
    )
    for model in board.results:
        if gap_days := model.coarse_gap_days(model.bodies):
            return f"{text} {too_coarse(gap_days, model.span)}"
    return text


def _simplest_good_enough(board: "Leaderboard") -> list[str]:
    steps = {model.name: model.span.step_days for model in board.results}
    advice = []
    for bound in GOOD_ENOUGH_PERCENT:
        if good := [name for name, worst in board.earth_mars_percent.items() if worst < bound]:
            when = "every day" if 0 < (steps[good[0]] or 0) <= 1 else "the dates measured"
            advice.append(f"Earth–Mars within {bound:g}% on {when}: {good[0]}.")
    return advice
