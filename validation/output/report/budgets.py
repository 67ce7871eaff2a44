"""When a budget holds: its verdict, its strip for a terminal, and a table for several models."""

from collections.abc import Sequence

import numpy as np

from ...core.bodies import in_a_sentence
from ...core.wording import listing, share
from ...measuring.holds import Hold
from ...measuring.report import ModelResult
from ..text.blocks import Grid, Paragraph
from .spans import date_in, dates_word, from_to, too_coarse
from .years import length_in_words

_STRIP_LETTERS = 60


def hold_in_words(model: ModelResult, hold: Hold) -> str:
    """Say for which years the budget holds, who ends that run, and on what share of the dates."""
    sentences = [f"“{model.name}” {_outcome(model, hold)}"]
    if len(hold.limited) > 1:
        subjects = listing(_in_a_sentence(model, subject) for subject in hold.limited)
        sentences.append(f"That is for {subjects} at once.")
    elif hold.budget.strip().lower().startswith("all"):
        sentences.append(f"That is for {_in_a_sentence(model, *hold.limited)} alone.")
    if not model.share_dates(hold.limited):
        sentences.append("Their dates differ, and only the time that all of them cover counts.")
    if hold.run and hold.coarse_gap_days:
        sentences.append(too_coarse(hold.coarse_gap_days, model.span))
    return " ".join(sentences)


def _outcome(model: ModelResult, hold: Hold) -> str:
    """Finish a sentence that begins with the model's name."""
    span, run, budget = model.span, hold.run, hold.budget
    count, is_coarse = int(hold.strip.dates.sum()), hold.is_coarse
    when = from_to(span, hold.strip.start_jd, hold.strip.end_jd)
    dates = f"these {count:,} dates {when}" if is_coarse else f"{count:,} {dates_word(span)} {when}"
    if not is_coarse and (span.step_days or 0) > 1:
        dates += f", {span.step_days:g} days apart"
    if count == 1:
        return f"{'meets' if run else 'breaks'} {budget} {when}, the only date."
    if run is None:
        return f"meets {budget} on none of {dates}."
    if run.dates == count and is_coarse:
        return f"meets {budget} on {dates}."
    if run.dates == count:
        return f"meets {budget} for {length_in_words(run, is_coarse)}: on all {dates}."
    longest = from_to(span, run.from_jd, run.until_jd)
    return (
        f"meets {budget} for {length_in_words(run, is_coarse)}, {longest}, its longest run. "
        f"{_ends(model, hold)} It holds on {share(hold.share)} of {dates}."
    )


def _ends(model: ModelResult, hold: Hold) -> str:
    """Say who breaks the budget at each end of its longest run."""
    before, after = (subject and _in_a_sentence(model, subject) for subject in hold.ended_by)
    if before is None:
        text = f"the span begins there, and {after} ends the run."
    elif after is None:
        text = f"{before} breaks it just before, and the run lasts to the end of the span."
    elif before == after:
        text = f"{before} breaks it just before and just after."
    else:
        text = f"{before} breaks it just before, and {after} just after."
    return text[0].upper() + text[1:]


def _in_a_sentence(model: ModelResult, subject: str) -> str:
    """Name a body or a pair as in "the Moon" or "the Earth–Mars distance"."""
    is_pair = subject in model.pairs
    return f"the {model.label_of(subject)} distance" if is_pair else in_a_sentence(subject)


def holds_by_model(models: Sequence[ModelResult]) -> Grid:
    """A row for each model and budget: the share of the dates, and the longest run."""
    rows = []
    for model in models:
        for hold in model.holds:
            ends = ["never", ""]
            if run := hold.run:
                ends = [
                    f"{date_in(model.span, jd)} ({model.label_of(who) if who else 'at least'})"
                    for jd, who in zip((run.from_jd, run.until_jd), hold.ended_by, strict=True)
                ]
            rows.append([model.name, hold.budget, share(hold.share), *ends])
    headers = ["Model", "Budget", "Share of dates", "Longest from (ended by)", "Until (ended by)"]
    return Grid(headers, rows, text_columns=2)


def strip_in_letters(model: ModelResult, hold: Hold) -> Paragraph:
    """Draw the strip for a terminal, as in "1800-01-01 ··▒▒████▒· 2050-01-01", with its key."""
    strip = hold.strip
    parts = np.array_split(
        np.column_stack([strip.dates, strip.held]), min(_STRIP_LETTERS, len(strip.dates))
    )
    letters = "".join(_letter(*part.sum(axis=0)) for part in parts)
    start, end = (date_in(model.span, jd) for jd in (strip.start_jd, strip.end_jd))
    return Paragraph(
        f"{start} {letters} {end}\n{hold.budget} holds on: █ every date, ▒ some, · none"
    )


def _letter(dates: int, held: int) -> str:
    """The strip's letter for a bin with so many dates, on so many of which the budget holds."""
    if not dates:
        return " "
    return "█" if held == dates else "▒" if held else "·"
