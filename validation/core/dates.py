"""Dates as people write them, to and from Julian dates in TDB."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from skyfield.timelib import GREGORIAN_START, Time, compute_calendar_date, julian_day

from kepler.constants import DAYS_PER_YEAR, J2000_JD, SECONDS_PER_DAY, Array

from .clocks import MJD_ZERO_JD, UNIX_ZERO_JD, civil_to_tdb
from .errors import InputError
from .wording import quoted

DateLike: TypeAlias = str | float | dt.date | np.datetime64 | Time
#: A list or an array of dates, a Skyfield `Time` that holds several, or a pandas index or column.
DatesLike: TypeAlias = DateLike | Iterable[DateLike]

FARTHEST_JD = 4e7  # about 100,000 years, well beyond every ephemeris
_LARGEST_ZONE_HOURS = 14
# The Gregorian calendar repeats after this time.
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_NUMBER = r"[+-]?\d+(?:\.\d*)?"
_YEAR, _MONTH, _DAY = r"(?P<y>-\d{1,5}|\+?\d{4,5})", r"(?P<m>\d\d?)", r"(?P<d>\d\d?)"
_NAME, _NTH = r"(?P<m>[a-z]{3,9})\.?", _DAY + r"(?:st|nd|rd|th|\.)?"
_CALENDARS = [
    re.compile(pattern)
    for pattern in (
        # 2017-01-31, 2017-01-31.5 or 2017-01-31t12
        rf"{_YEAR}[-/. ]{_MONTH}[-/. ]{_DAY}(?:(?P<fraction>\.\d+)|[-t](?P<hour>\d\d))?",
        rf"{_YEAR}[-/ ]{_NAME}[-/ ]{_DAY}(?P<fraction>\.\d+)?",  # 2017-jan-31
        rf"{_NTH}[-/ ]{_NAME},?[-/ ]{_YEAR}",  # 31st january 2017
        rf"{_NAME} {_NTH},? {_YEAR}",  # january 31, 2017
        rf"{_NAME} {_YEAR}",  # january 2017
        rf"{_DAY}\.{_MONTH}\.{_YEAR}",  # 31.1.2017
        rf"{_YEAR}[-/]{_MONTH}",  # 2017-01
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",  # 20170131
        r"(?P<y>-\d{1,5}|\+?\d{1,4})",  # 2017
    )
]
# Horizons' own spelling: "a.d. 1560-jan-31", "b.c. 0044-mar-15" or "b0044-mar-15".
_HORIZONS_DATE = re.compile(r"(a\.d\. |b\.c\. |b)(\d{4,5})-([a-z]{3})-(\d\d)(\.\d+)?")
# The time of day after a date: "t12:00", " 1:30:15.5 pm" or " 17:30+05:30".
_CLOCK = re.compile(
    r"(?:t|,? |_)(?P<h>\d\d?):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))? ?(?P<half>[ap]m)?"
    r" ?(?P<offset>(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?)?$"
)
# The time scale at the end: "z", "ut", "utc" or "gmt" for civil time, else "tdb" or "tt".
_SCALE = re.compile(r"(?<=[\d ])(?:(?P<civil>z|utc?|gmt)|\(?(?:tdb|tt)\)?)$")
# As JavaScript writes: "Sun Jan 01 2017 00:00:00 GMT+0100 (Central European Standard Time)".
_WEEKDAY_OR_ZONE_NAME = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun),? |(?<=[+-]\d{4}) \(.*")
_EXAMPLES = "Write it like 2017-01-01, 2017-01-01T12:00Z, 1 Jan 2017, 1950, J2000 or JD 2457754.5."


class Moment(NamedTuple):
    """A date, and whether it was written in civil time and not in TDB."""

    jd_tdb: float
    is_civil: bool


def parse_date(value: DateLike) -> float:
    """The Julian date in TDB. A bare date is TDB already; Z, UTC or an offset mean civil time."""
    return parse_moment(value).jd_tdb


def parse_dates(values: DatesLike) -> Array:
    """`parse_date` for any number of dates, in their order."""
    if isinstance(values, Time):
        return _require_near(np.ravel(values.tdb))
    if isinstance(values, str) or not isinstance(values, Iterable):
        return np.array([parse_date(values)])
    if not hasattr(values, "dtype"):
        return np.array([parse_date(value) for value in values])
    if getattr(values.dtype, "tz", None):  # pandas, with a time zone, gives NumPy the time in UTC
        return civil_to_tdb(_julian_dates(np.asarray(values, "datetime64[us]")))
    array: np.ndarray[Any, Any] = np.asarray(values).ravel()
    if array.dtype.kind == "M":
        return _julian_dates(array)
    if array.dtype.kind in "fiu" and ((array >= 1e6) & (array < 1e7)).all():  # Julian dates
        return array.astype(np.float64)
    return parse_dates(array.tolist())


def parse_moment(value: DateLike) -> Moment:
    """`parse_date`, with the kind of time in which the date was written."""
    if isinstance(value, str | Number | np.datetime64):
        return _parse_text(str(value))
    if isinstance(value, dt.date):
        return _parse_text(value.isoformat())
    if not isinstance(value, Time) and not (np.ndim(value) or isinstance(value, np.ndarray)):
        raise TypeError(
            "a date is a text, a number, a datetime, a datetime64 or a Skyfield Time, not "
            f"{type(value).__module__}.{type(value).__name__}"
        )
    if len(jd := parse_dates(value)) != 1:
        raise InputError(
            f"One date is needed here, not {len(jd):,}. For many, give dates= to series or compare."
        )
    has_zone = getattr(getattr(value, "dtype", None), "tz", None) is not None
    return Moment(jd.item(), is_civil=has_zone or isinstance(value, Time))


def _julian_dates(times: np.ndarray[Any, np.dtype[np.datetime64]]) -> Array:
    """The Julian dates of NumPy's times, in whatever time scale those are."""
    days = times.astype("datetime64[D]")  # nanoseconds since 1970 are too many for a float
    whole, fraction = days - np.datetime64("1970-01-01"), times - days
    day = np.timedelta64(1, "D")
    return _require_near(UNIX_ZERO_JD + whole / day + fraction / day)


def _require_near(jd: Array) -> Array:
    if not (is_near := np.abs(jd) < FARTHEST_JD).all():
        raise InputError(
            f"Date number {is_near.argmin() + 1:,} is missing (NaT or NaN), or over 100,000 years "
            "away. Leave it out."
        )
    return jd


def _parse_text(written: str) -> Moment:
    text = " ".join(written.lower().replace("−", "-").split())
    text = _WEEKDAY_OR_ZONE_NAME.sub("", text)
    scale = _SCALE.search(text)
    civil = bool(scale and scale["civil"])
    text = text[: scale.start()].strip() if scale else text
    days, offset_days = _day_count(text), None
    if days is None:
        text, fraction, offset_days = _split_clock(text, written)
        days = _calendar_date(text, written)
        if fraction and days % 1 != 0.5:
            raise InputError(f"{quoted(written)} has two times of day. Give only one.")
        if offset_days is not None and scale and not civil:
            raise InputError(f"{quoted(written)} has a time zone and a time scale. Give only one.")
        days += fraction
    if not abs(days) < FARTHEST_JD:
        raise InputError(f"The date {quoted(written)} is over 100,000 years away. {_EXAMPLES}")
    if civil or offset_days is not None:
        # A leap second has no Julian date of its own, so it is counted from the second before.
        leap = 1 / SECONDS_PER_DAY if re.search(r":\d\d:60", written) else 0.0
        jd = civil_to_tdb(np.array([days - (offset_days or 0.0) - leap])).item() + leap
        return Moment(jd, is_civil=True)
    return Moment(days, is_civil=False)


def spellings_for_scripts() -> dict[str, Any]:
    """The patterns by which dates are read, as JavaScript writes them, for a page's date field."""
    patterns = {"clock": _CLOCK, "scale": _SCALE, "weekday": _WEEKDAY_OR_ZONE_NAME}
    return {name: one.pattern.replace("(?P<", "(?<") for name, one in patterns.items()} | {
        "calendars": [one.pattern.replace("(?P<", "(?<") for one in _CALENDARS],
        "months": _MONTHS,
        "farthestJd": FARTHEST_JD,
    }


def format_date(jd_tdb: float) -> str:
    """The ISO date, with the time to the second unless it is midnight."""
    seconds = np.datetime64(round((jd_tdb - UNIX_ZERO_JD) * SECONDS_PER_DAY), "s")
    return re.sub(r"^-(\d{3})-", r"-0\1-", str(seconds).removesuffix("T00:00:00"))


def format_exactly(jd_tdb: float) -> str:
    """Write a date as one word that reads back to the same: "2017-01-01", or "JD2457754.5008"."""
    text = format_date(jd_tdb)
    return text if parse_date(text) == jd_tdb else f"JD{float(jd_tdb)!r}"


def format_moment(jd_tdb: float) -> str:
    """Write a date with its time scale and Julian date: "2017-01-01 TDB (JD 2457754.5)"."""
    return f"{format_date(jd_tdb)} TDB (JD {round(jd_tdb, 6)})"


def format_dates(jd_tdb: Array) -> list[str]:
    """Write many ISO dates at once, each with its time to the second."""
    seconds = np.rint((jd_tdb - UNIX_ZERO_JD) * SECONDS_PER_DAY).astype("datetime64[s]")
    return list(np.datetime_as_string(seconds).tolist())


def format_span(start_jd: float, end_jd: float) -> str:
    """Write two dates as "1800-01-01 to 2050-01-01"."""
    return f"{format_date(start_jd)} to {format_date(end_jd)}"


def decimal_years(jd_tdb: Array | float) -> Array:
    """Calendar years with their fractions, for the axes of plots."""
    return np.asarray(2000 + (jd_tdb - (J2000_JD - 0.5)) / (_CYCLE_DAYS / _CYCLE_YEARS))


def _day_count(text: str) -> float | None:
    """Read "today", "jd 2457754.5", "mjd 57754", "j2000" or "2457754.5" as a JD; else None."""
    if text == "today":
        return UNIX_ZERO_JD + (dt.datetime.now(dt.UTC).date() - dt.date(1970, 1, 1)).days
    if match := re.fullmatch(rf"(jd|mjd|j) ?({_NUMBER})", text):
        number = float(match[2])
        if match[1] == "j":
            return J2000_JD + (number - 2000) * DAYS_PER_YEAR
        return number + (MJD_ZERO_JD if match[1] == "mjd" else 0.0)
    return float(text) if re.fullmatch(r"\d{7}(\.\d*)?", text) else None


def _split_clock(text: str, written: str) -> tuple[str, float, float | None]:
    """Take the time of day off the end of a text. `written` is the user's own text, for messages.

    Returns the rest of the text, the fraction of the day, and the zone's offset in days or None.
    """
    clock = _CLOCK.search(text)
    if not clock:
        return text, 0.0, None
    hour, minute = int(clock["h"]), int(clock["m"])
    second = float((clock["s"] or "0").replace(",", "."))
    if hour > (12 if clock["half"] else 23) or minute > 59 or second >= 61:
        raise InputError(f"The time in {quoted(written)} does not exist. Use 00:00 to 23:59:59.")
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "pm" else 0)
    offset = None
    if zone := re.search(r"([+-])(\d\d??):?(\d\d)?$", clock["offset"] or ""):
        hours, minutes = int(zone[2]), int(zone[3] or 0)
        if hours > _LARGEST_ZONE_HOURS or minutes > 59:
            raise InputError(f"No time zone has the offset in {quoted(written)}. Write +05:30.")
        offset = (hours / 24 + minutes / 1440) * (-1 if zone[1] == "-" else 1)
    return text[: clock.start()], (hour * 3600 + minute * 60 + second) / SECONDS_PER_DAY, offset


def _calendar_date(text: str, written: str) -> float:
    """The Julian date of a date in any of _CALENDARS, or one like "3000 bc" or "13/04/2017"."""
    if match := _HORIZONS_DATE.fullmatch(text):
        return _horizons_date(match, written)
    text = text.removeprefix("a.d. ")
    if match := re.fullmatch(r"(\d{1,5}) ?bce?", text):
        text = str(1 - int(match[1]))
    if match := re.fullmatch(r"(\d\d?)[-/](\d\d?)[-/](\d{4})", text):
        month, day = sorted([int(match[1]), int(match[2])])
        if month != day and day <= 12:
            raise InputError(
                f"The date {quoted(written)} is ambiguous: day first or month first? "
                f"Write {match[3]}-{month:02}-{day:02} or {match[3]}-{day:02}-{month:02}."
            )
        text = f"{match[3]}-{month}-{day}"
    for calendar in _CALENDARS:
        if match := calendar.fullmatch(text):
            parts = {name: part for name, part in match.groupdict().items() if part}
            hours = int(parts.get("hour", 0))
            month, day = _month_number(parts.get("m", "1")), int(parts.get("d", 1))
            jd = _midnight_jd(int(parts["y"]), month, day) if hours < 24 else math.nan
            if math.isnan(jd):
                raise InputError(f"The date {quoted(written)} does not exist. {_EXAMPLES}")
            return jd + hours / 24 + float(parts.get("fraction", 0))
    raise InputError(f"{quoted(written)} is not a date. {_EXAMPLES}")


def _horizons_date(match: re.Match[str], written: str) -> float:
    """The Julian date of a date from Horizons, whose calendar is Julian before 15 October 1582."""
    era, digits, month, day, fraction = match.groups()
    date = (int(digits) if era == "a.d. " else 1 - int(digits), _month_number(month), int(day))
    noon = int(julian_day(*date, julian_before=GREGORIAN_START)) if date[1] else 0
    if compute_calendar_date(noon, julian_before=GREGORIAN_START) != date:
        raise InputError(f"The date {quoted(written)} does not exist. {_EXAMPLES}")
    return noon - 0.5 + float(fraction or 0)


def _month_number(word: str) -> int:
    """The number of a month such as "3", "mar" or "march"; 0 for a word that is no month."""
    named = (number for number, month in enumerate(_MONTHS, 1) if month.startswith(word))
    return int(word) if word.isdecimal() else next(named, 0)


def _midnight_jd(year: int, month: int, day: int) -> float:
    """The Julian date at which a day of the proleptic Gregorian calendar starts; NaN if none."""
    # Python's dates reach only from the year 1 to 9999, so count within the cycle from 2000.
    cycles, year_in_cycle = divmod(year - 2000, _CYCLE_YEARS)
    try:
        days = (dt.date(2000 + year_in_cycle, month, day) - dt.date(1970, 1, 1)).days
    except ValueError:
        return math.nan
    return UNIX_ZERO_JD + days + cycles * _CYCLE_DAYS
