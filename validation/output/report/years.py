"""How long a run of dates is, in years that are never rounded up."""

import math

from kepler.constants import DAYS_PER_YEAR

from ...core.dates import format_date
from ...core.wording import counted
from ...measuring.holds import Run


def length_in_words(run: Run, is_coarse: bool) -> str:
    """As in "at least 311 years" or "40 days"; on coarse dates, "12 dates in a row"."""
    days = run.until_jd - run.from_jd
    if days < 2 or is_coarse:
        length = counted(run.dates, "date") + (" in a row" if run.dates > 1 else "")
    elif days < 2 * DAYS_PER_YEAR:
        length = counted(math.floor(days), "day")
    else:
        length = counted(_years_between(run), "year")
    return f"at least {length}" if run.reaches_start or run.reaches_end else length


def whole_years(run: Run) -> range:
    """The calendar years that lie wholly within a run."""
    first_year, first_day = _year_and_day(run.from_jd)
    last_year, last_day = _year_and_day(run.until_jd)
    first = first_year if first_day == "01-01" else first_year + 1
    last = last_year if last_day == "12-31" else last_year - 1
    return range(first, last + 1)


def _years_between(run: Run) -> int:
    """Count years as an age is counted: 1800-01-01 to 2050-01-01 is 250, and a day less is 249."""
    first_year, first_day = _year_and_day(run.from_jd)
    last_year, last_day = _year_and_day(run.until_jd)
    return last_year - first_year - (1 if last_day < first_day else 0)


def _year_and_day(jd: float) -> tuple[int, str]:
    """As in (2017, "01-31")."""
    day = format_date(jd).partition("T")[0]
    return int(day[: -len("-01-31")]), day[-len("01-31") :]
