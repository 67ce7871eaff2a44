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
    span, run, dates = model.span, hold.run, int(hold.strip.dates.sum())
    gap_days = coarse_gap_days(model, hold)
    these, days = ("these ", "dates") if gap_days else ("", dates_word(span))
    when = from_to(span, hold.strip.start_jd, hold.strip.end_jd)
    every = f"{these}{dates:,} {days} {when}"
    meets = f"“{model.name}” meets {hold.budget}"
    if dates == 1:
        text = f"“{model.name}” {'meets' if run else 'breaks'} {hold.budget} {when}, the only date."
    elif run is None:
        text = f"{meets} on none of {these or 'the '}{dates:,} {days} {when}."
    elif run.dates == dates and gap_days:
        text = f"{meets} on {every}."
    elif run.dates == dates:
        text = f"{meets} for {_length(run, False)}: on all {every}."
    else:
        longest = f"{from_to(span, run.from_jd, run.until_jd)}, its longest run"
        text = (
            f"{meets} for {_length(run, bool(gap_days))}, {longest}. {_ends(model, hold)} "
            f"It holds on {share(hold.share)} of {every}."
        )
    if hold.budget.lower().strip().startswith("all"):
        together = " at once" if len(hold.limited) > 1 else ""
        text += f" That is for {listing(map(model.label_of, hold.limited))}{together}."
    return f"{text} {too_coarse(gap_days, span)}" if gap_days and run else text


def coarse_gap_days(model: ModelResult, hold: Hold) -> float | None:
    """The longest gap in a budget's dates, if it is too long for the orbits that it is about."""
    on_sky = any("sky_arcsec" in metrics for metrics in hold.limited.values())
    return model.coarse_gap_days(hold.limited, on_sky=on_sky)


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
    (first_year, first_day), (last_year, last_day) = map(_year_and_day, run[:2])
    return last_year - first_year - (last_day < first_day)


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
    return Paragraph(f"{start} {letters} {end}\nIt holds on: █ every date, ▒ some, · none")


def _letter(dates: int, held: int) -> str:
    if not dates:
        return " "
    return "█" if held == dates else "▒" if held else "·"


def ladder(model: ModelResult) -> list[Block]:
    """A sentence and a table: the years for which each body stays within 1°, 10′, 1′ and 10″."""
    seen = [body for body in bodies_of([model]) if "sky_arcsec" in model.bodies[body]]
    bodies = seen or [body for body in bodies_of([model]) if model.ladder.get(body)]
    if not bodies:
        return [Paragraph(f"No angle of {model.name} was measured, so it has no ladder.")]
    where = "on the sky" if seen else f"as seen from {model.convention.origin.in_words}"
    text = (
        f"The longest run of years for which {model.name} keeps each body within an angle {where}, "
        f"{from_to(model.span)}."
    )
    if gap_days := model.coarse_gap_days(bodies, on_sky=bool(seen)):
        text += f" That is on these {model.span.dates:,} dates. {too_coarse(gap_days, model.span)}"
    if len({model.date_digests[body] for body in bodies}) > 1:
        text += " Each body is measured on its own dates, and “throughout” means on those."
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
    (first, first_day), (last, last_day) = map(_year_and_day, run[:2])
    return range(first + (first_day != "01-01"), last + (last_day == "12-31"))
