"""For which years a bound holds, in words: a budget's verdict, its strip, and the ladder."""

import math
from collections.abc import Sequence

import numpy as np

from kepler.constants import DAYS_PER_YEAR

from ...core.bodies import in_a_sentence, label
from ...core.dates import format_date
from ...core.wording import counted, listing, share
from ...measuring.holds import RUNGS, Hold, Run
from ...measuring.report import ModelResult, bodies_of
from ..text.blocks import Block, Grid, Paragraph
from .spans import date_in, dates_word, from_to, too_coarse

ANGLE_MARKS = "1° is 60′ (arcminutes), and 1′ is 60″ (arcseconds); the full Moon is about 30′ wide."
LADDER_KEY = (
    "Years are whole ones, the last included; a shorter run is given by its length. “At least” "
    "marks a run that reaches an end of the span."
)
_STRIP_LETTERS = 60


def hold_in_words(model: ModelResult, hold: Hold) -> str:
    """Say for which years the budget holds, who ends that run, and on what share of the dates."""
    sentences = [f"“{model.name}” {_outcome(model, hold)}"]
    if len(hold.limited) > 1:
        subjects = listing(_in_a_sentence(model, subject) for subject in hold.limited)
        sentences.append(f"That is for {subjects} at once.")
    elif hold.budget.strip().lower().startswith("all"):
        sentences.append(f"That is for {_in_a_sentence(model, *hold.limited)} alone.")
    if len({model.date_digests[subject] for subject in hold.limited}) > 1:
        sentences.append("Their dates differ, and only the time that all of them cover counts.")
    if hold.run and (gap_days := model.coarse_gap_of(hold)):
        sentences.append(too_coarse(gap_days, model.span))
    return " ".join(sentences)


def _outcome(model: ModelResult, hold: Hold) -> str:
    """Finish a sentence that begins with the model's name."""
    span, run, budget = model.span, hold.run, hold.budget
    count, is_coarse = int(hold.strip.dates.sum()), bool(model.coarse_gap_of(hold))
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
        return f"meets {budget} for {_length(run, is_coarse)}: on all {dates}."
    longest = from_to(span, run.from_jd, run.until_jd)
    return (
        f"meets {budget} for {_length(run, is_coarse)}, {longest}, its longest run. "
        f"{_ends(model, hold)} It holds on {share(hold.share)} of {dates}."
    )


def _length(run: Run, is_coarse: bool) -> str:
    """As in "at least 311 years" or "40 days"; on coarse dates, "12 dates in a row"."""
    days = run.until_jd - run.from_jd
    if days < 2 or is_coarse:
        length = counted(run.dates, "date") + (" in a row" if run.dates > 1 else "")
    elif days < 2 * DAYS_PER_YEAR:
        length = counted(math.floor(days), "day")
    else:
        length = counted(_years_between(run), "year")
    return f"at least {length}" if run.reaches_start or run.reaches_end else length


def _years_between(run: Run) -> int:
    """Count years as an age is counted: 1800-01-01 to 2050-01-01 is 250, and a day less is 249."""
    first_year, first_day = _year_and_day(run.from_jd)
    last_year, last_day = _year_and_day(run.until_jd)
    return last_year - first_year - (1 if last_day < first_day else 0)


def _year_and_day(jd: float) -> tuple[int, str]:
    """As in (2017, "01-31")."""
    day = format_date(jd).partition("T")[0]
    return int(day[: -len("-01-31")]), day[-len("01-31") :]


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
    if not dates:
        return " "
    return "█" if held == dates else "▒" if held else "·"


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
    if len({model.date_digests[body] for body in bodies}) > 1:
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
    if not (years := _whole_years(run)):
        return _length(run, is_coarse)
    at_least = "at least " if run.reaches_start or run.reaches_end else ""
    return at_least + (f"{years[0]} to {years[-1]}" if years[1:] else f"all of {years[0]}")


def _whole_years(run: Run) -> range:
    """The calendar years that lie wholly within a run."""
    first_year, first_day = _year_and_day(run.from_jd)
    last_year, last_day = _year_and_day(run.until_jd)
    first = first_year if first_day == "01-01" else first_year + 1
    last = last_year if last_day == "12-31" else last_year - 1
    return range(first, last + 1)
