"""The dates of a run, in words."""

from ...core.dates import format_date
from ...core.wording import counted
from ...measuring.report import Dates

_MINUTES_A_DAY = 1440


def dates_word(span: Dates) -> str:
    """What to call the span's dates: "days" if there is one a day, else "dates"."""
    return "days" if span.step_days == 1 else "dates"


def date_in(span: Dates, date: str | float) -> str:
    """Write one of the span's dates with no more of its time than tells it from the next.

    That is "1813-09-16" among dates a day or more apart, and "1813-09-16 07:30" among closer ones.
    The date is a Julian one, or the text of a `worst_date`.
    """
    day, _, time = (date if isinstance(date, str) else format_date(date)).partition("T")
    apart_days = span.step_days or (span.end_jd - span.start_jd) / max(span.dates - 1, 1)
    if round(apart_days, 2) >= 1 or not time:
        return day
    is_within_a_minute = 0 < apart_days * _MINUTES_A_DAY < 0.99
    return f"{day} {time if is_within_a_minute else time[: len('07:30')]}"


def from_to(span: Dates, start_jd: float | None = None, end_jd: float | None = None) -> str:
    """As in "from 1800-01-01 to 2050-01-01": its first and last date, or else two others."""
    start = date_in(span, span.start_jd if start_jd is None else start_jd)
    last_jd = span.start_jd + span.step_days * (span.dates - 1) if span.step_days else span.end_jd
    end = date_in(span, last_jd if end_jd is None else end_jd)
    return f"on {start}" if start == end else f"from {start} to {end}"


def describe_span(span: Dates) -> str:
    """As in "91,312 dates from 1800-01-01 to 2050-01-01, in steps of 1 d"."""
    step = "as they were given" if span.step_days is None else f"in steps of {span.step_days:g} d"
    return f"{counted(span.dates, 'date')} {from_to(span)}, {step}"


def too_coarse(gap_days: float, span: Dates) -> str:
    """Say that dates so far apart prove nothing, and what would."""
    apart = f"{gap_days:,.0f}" if gap_days >= 10 else f"{gap_days:.2g}"
    if span.step_days is None:
        return (
            f"Dates up to {apart} days apart cannot follow an orbit, so this says nothing of the "
            "days between them. Give closer dates there."
        )
    return (
        f"Dates {apart} days apart cannot follow an orbit, so this says nothing of the days "
        "between them. Use --step 1d."
    )
