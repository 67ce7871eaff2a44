import datetime as dt

import erfa
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skyfield.api import load

from validation import InputError
from validation.core.dates import format_date, parse_date, parse_dates
from validation.core.span import Span


@pytest.mark.parametrize(
    "text",
    [
        *("2017-01-01", "2017", 2017, "2017/01/01", "1 Jan 2017", "January 1, 2017", "2017-Jan-01"),
        *("JD 2457754.5", "MJD 57754", 2457754.5, "2017-01-01T00:00:00", "1.1.2017", "01/01/2017"),
        *("A.D. 2017-Jan-01 00:00:00.0000 TDB", "20170101", " 1st january 2017 12:00 AM "),
        *(dt.date(2017, 1, 1), dt.datetime(2017, 1, 1)),
    ],
)
def test_ways_to_write_a_date(text):
    assert parse_date(text) == 2457754.5


@pytest.mark.parametrize(
    "text",
    [
        "2017-06-01T12:00Z",
        "2017-06-01 12:00:00 UTC",
        "2017-06-01T17:30+05:30",
        "2017-06-01T04:00-0800",
    ],
)
def test_civil_time_is_converted(text):
    assert (parse_date(text) - 2457906.0) * 86400 == pytest.approx(37 + 32.184, abs=0.002)


def test_civil_time_before_leap_seconds_is_universal_time():
    # Delta T was about -2 s in 1900, not the 42 s of the first leap-second table.
    assert (parse_date("1900-01-01T00:00Z") - 2415020.5) * 86400 == pytest.approx(-2, abs=1.5)


def test_named_dates():
    assert parse_date("J2000") == 2451545.0
    assert parse_date("-4713-11-24T12:00") == 0.0
    assert parse_date("3000 BC") == parse_date("-2999")
    assert parse_date("13/04/2017") == parse_date("4/13/2017") == parse_date("2017-04-13")
    assert format_date(parse_date("today")) == dt.datetime.now(dt.UTC).date().isoformat()


@given(st.integers(-4700, 9999), st.integers(1, 12), st.integers(1, 28))
def test_the_calendar_agrees_with_erfa(year, month, day):
    text = f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}"
    assert parse_date(text) == sum(erfa.cal2jd(year, month, day))
    assert format_date(parse_date(text)) == text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("03/04/2017", "ambiguous"),
        ("2017-02-30", "does not exist"),
        ("2017-01-01T25:00", "does not exist"),
        ("2017-01-31.5 12:00", "two times of day"),
        ("2017-01-01T12:00+05:00 TDB", "a time zone and a time scale"),
        ("soon", "not a date"),
        ("nan", "not a date"),
        ("JD 99999999999", "years away"),
    ],
)
def test_a_bad_date_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse_date(text)


@pytest.mark.parametrize(
    ("step", "dates"),
    [(None, 91312), ("10", 9132), ("10d", 9132), ("6h", 365245), ("1y", 250), ("2.25h", 973985)],
)
def test_a_step_gives_the_right_number_of_dates(step, dates):
    assert len(Span.parse({"step": step}).grid()) == dates


@pytest.mark.parametrize(
    ("span", "words"),
    [
        ((2000, 1990, None), "before it starts"),
        ((2100, None, None), "before it starts"),
        ((None, None, "0"), "greater than zero"),
        ((None, None, "-1"), "greater than zero"),
        ((None, None, "1min"), "10 million"),
    ],
)
def test_a_bad_span_is_refused_with_its_cause(span, words):
    with pytest.raises(InputError, match=words):
        Span.parse(dict(zip(("start", "end", "step"), span, strict=True))).grid()


@pytest.mark.parametrize(
    ("text", "jd"),
    [  # Meeus, Astronomical Algorithms, chapter 7
        ("A.D. 1600-Jan-01 00:00:00.0000", 2305447.5),
        ("A.D. 1582-Oct-15", 2299160.5),
        ("A.D. 1582-Oct-04", 2299159.5),
        ("A.D. 0837-Apr-10 07:12", 2026871.8),
        ("A.D. 0333-Jan-27.5", 1842713.0),
        ("B.C. 1001-Feb-29", 1355866.5),
        ("b4713-Jan-01 12:00", 0.0),
    ],
)
def test_horizons_dates_are_julian_until_october_1582(text, jd):
    assert parse_date(text) == pytest.approx(jd, abs=1e-9)


@pytest.mark.parametrize("text", ["A.D. 1582-Oct-10", "A.D. 1700-Feb-29", "A.D. 1560-Foo-01"])
def test_a_day_that_horizons_calendar_lacks_is_refused(text):
    with pytest.raises(InputError, match="does not exist"):
        parse_date(text)


@given(st.datetimes(dt.datetime(1700, 1, 1), dt.datetime(2250, 1, 1)))
def test_every_kind_of_date_without_a_zone_is_tdb(moment):
    jd = sum(erfa.dtf2d("TDB", *moment.timetuple()[:5], moment.second + moment.microsecond / 1e6))
    kinds = [moment, np.datetime64(moment), pd.Timestamp(moment), load.timescale().tdb_jd(jd)]
    assert [parse_date(one) for one in kinds] == pytest.approx([jd] * 4, abs=1e-9)
    for many in (kinds, np.array([moment], "datetime64[ns]"), pd.DatetimeIndex([moment])):
        assert parse_dates(many) == pytest.approx(jd, abs=1e-9)


def test_a_zone_or_a_skyfield_time_is_converted():
    jd = 2457755.0 + 69.184 / 86400  # 32.184 s, and 37 leap seconds
    index = pd.DatetimeIndex(["2017-01-01 21:00"], tz="Asia/Tokyo")
    for dates in (index, index[0], pd.Series(index), load.timescale().utc(2017, 1, [1], 12)):
        assert parse_dates(dates) == pytest.approx(jd, abs=2e-8)


def test_a_missing_date_is_refused():
    for dates in (np.array(["2017", "NaT"], "datetime64[D]"), pd.DatetimeIndex(["2017", None])):
        with pytest.raises(InputError, match="number 2 is missing"):
            parse_dates(dates)
