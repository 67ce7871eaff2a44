"""The shapes that engines' calls have, as data that both languages share.

A shape is an argument for the body and one for the time, in some order, as in `f(Body, days)`. Each
argument has a pattern for the usual names of its parameter, which mostly says what to try first.
"""

import json
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .call import JD_NAME, Language


class Argument(NamedTuple):
    """The code to pass, and a pattern for the names of the parameters that usually take it."""

    text: str
    pattern: str

    def suits(self, parameter: str) -> bool:
        """Whether the parameter's name matches the pattern."""
        return bool(re.search(self.pattern, parameter))


class CalendarPart(NamedTuple):
    """A part of a date, such as the hour, with a pattern for the names of its parameter."""

    pattern: str
    #: How many of it make a day. None for the year and the month.
    per_day: int | None = None


class Syntax(NamedTuple):
    """What the two languages write differently."""

    #: The body's name in capitals.
    upper: str
    #: A body's row, by the kind of container.
    rows: dict[str, str]
    #: Arguments for the time, beside those in TIMES.
    times: Sequence[Argument]
    #: The year, month, day, hour, minute and second in UTC.
    calendar: Sequence[str]
    #: What stands before a class's name to make an object.
    new: str
    #: A call's result with names for its first numbers, and the same for each of many bodies.
    named: str
    each_named: str
    #: Whether a call may leave out parameters that have no default.
    may_omit: bool
    #: Whether a mapping's `row["x"]` can be written `row.x`.
    keys_are_attributes: bool


#: The usual names of a parameter that takes a body's name, its number, or its row.
BODY_NAME = r"(?i)name|body|planet|key|id$"
BODY_NUMBER = r"(?i)index|idx|num|^[inp]$|id$"
BODY_ROW = r"(?i)^el|elem|orbit|planet|body|world|data|row|^p$|obj|^\{"
_DATE, _DAYS = r"(?i)date|when|now|time$|^dt$", r"(?i)^d$|day"
TIMES = (
    Argument("jd", JD_NAME),
    Argument("date", _DATE),
    Argument("centuries", r"(?i)^t$|cent|^cy$"),
    Argument("days", _DAYS),
    Argument("days + 1.5", _DAYS),  # Schlyter's, since 1999-12-31
    Argument("year", r"(?i)year|^yr$"),
    Argument("days / 365.25", r"(?i)years"),
    Argument("centuries / 10", r"(?i)^t$|tau|millen"),  # VSOP87's
    Argument("days * 86400", r"(?i)sec|^et$"),
    Argument("jd - 2400000.5", r"(?i)mjd"),
)
#: A parameter of such a name says what it counts, and gets nothing else. If only another count
#: fitted, that would be a bug in the function, which must not pass for its shape.
STATED_TIME = r"(?i)^m?jd|julian|days|centur|years|seconds"
#: Further parameters for which 0 is a fair value: a place on Earth, or an offset in time.
MAY_BE_ZERO = r"(?i)lat|lon|height|alt|elev|zone|tz|dst|offset|delay|hour|min|sec|^d?t$"
_IN_ORDER = ("mercury", "venus", "earth", "mars", "jupiter", "saturn", "uranus", "neptune")
#: A planet as its place from the Sun, counted from 1 or from 0. Past Neptune engines differ.
NUMBERINGS = tuple(
    {planet: number for number, planet in enumerate(_IN_ORDER, first)} for first in (1, 0)
)
CALENDAR = (
    CalendarPart(r"(?i)^(y|yr|yy+|year)$"),
    CalendarPart(r"(?i)^(m|mm|mo|mon|month)$"),
    CalendarPart(r"(?i)^(d|dd|day|date)$", per_day=1),
    CalendarPart(r"(?i)^(h|hh|hrs?|hours?|utc?)$", per_day=24),
    CalendarPart(r"(?i)^(m|mm|mi|mn|mins?|minutes?)$", per_day=1440),
    CalendarPart(r"(?i)^(s|ss|secs?|seconds?)$", per_day=86400),
)
#: What the bare numbers at the start of a result may be.
COORDINATE_NAMES = (
    ("x", "y", "z"),
    ("lon", "lat", "range"),
    ("ra", "dec", "distance"),
    ("range", "lon", "lat"),
    ("distance", "ra", "dec"),
    ("lon", "lat"),
    ("ra", "dec"),
)
SYNTAX: dict[Language, Syntax] = {
    "python": Syntax(
        upper="body.upper()",
        rows={
            "mapping": "{name}[{key}]",
            "attributes": "getattr({name}, {key})",
            "mappings": '{{row["{field}"]: row for row in {name}}}[{key}]',
            "objects": "{{row.{field}: row for row in {name}}}[{key}]",
            "names": "{name}.index({key})",
            "scope": "globals()[{key}]",
        },
        times=(Argument("date.replace(tzinfo=None)", _DATE), Argument("date.timestamp()", "stamp")),
        calendar=[f"date.{part}" for part in ("year", "month", "day", "hour", "minute", "second")],
        new="",
        named="dict(zip({quoted}, {call}))",
        each_named="{{name: dict(zip({quoted}, numbers)) for name, numbers in {call}.items()}}",
        may_omit=False,
        keys_are_attributes=False,
    ),
    "javascript": Syntax(
        upper="body.toUpperCase()",
        rows={
            "mapping": "{name}[{key}]",
            "map": "{name}.get({key})",
            "objects": "{name}.find((row) => row.{field} === {key})",
            "names": "{name}.indexOf({key})",
            "scope": "eval({key})",
        },
        times=(Argument("date.getTime()", "(?i)ms|milli|stamp"), Argument("date / 1000", "unix")),
        calendar=[
            f"date.getUTC{part}"
            for part in ("FullYear()", "Month() + 1", "Date()", "Hours()", "Minutes()", "Seconds()")
        ],
        new="new ",
        named="(([{names}]) => ({{ {names} }}))({call})",
        each_named="Object.entries({call}).map(([name, [{names}]]) => ({{ name, {names} }}))",
        may_omit=True,
        keys_are_attributes=True,
    ),
}


def by_number(numbering: Mapping[str, int]) -> str:
    """Write the code for a body's number, which both languages read: {"mars": 4}[body]."""
    return json.dumps(numbering) + "[body]"
