"""The dates of a run, in words."""

from ...core.dates import format_span
from ...core.wording import counted
from ...measuring.report import Dates


def dates_word(span: Dates) -> str:
    """What to call the span's dates: "days" if there is one a day, else "dates"."""
    return "days" if span.step_days == 1 else "dates"


def describe_span(span: Dates) -> str:
    """As in "1800-01-01 to 2050-01-01 in steps of 1 d: 91,312 dates"."""
    step = (
        "on the dates that were given"
        if span.step_days is None
        else f"in steps of {span.step_days:g} d"
    )
    return f"{format_span(span.start_jd, span.end_jd)} {step}: {counted(span.dates, 'date')}"
