"""The shapes that engines' calls have, as data that both languages share.

A shape is a form of the body and a form of the time, in some order. Each form has a pattern for
the names that such a parameter usually has; these mostly say what to try first.
"""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

from .program import JD_NAME, Language


class Argument(NamedTuple):
    """What to pass, and a pattern for the parameters that usually take it."""

    text: str
    names: str

    def suits(self, parameter: str) -> bool:
        """Whether the parameter is named like that."""
        return bool(re.search(self.names, parameter))


class CalendarPart(NamedTuple):
    """Its parameter's usual names, and how many of it make a day, if it is no longer than one."""

    names: str
    per_day: int | None = None


class Syntax(NamedTuple):
    """What the two languages write differently."""

    #: MARS.
    upper: str
    #: A body's row, by the kind of container.
    rows: dict[str, str]
    #: Forms of the time beside those in TIMES.
    times: Sequence[Argument]
    #: The year, month, day, hour, minute and second in UTC.
    calendar: Sequence[str]
    new: str
    #: A call's result with names for its first numbers, and the same for each of many bodies.
    naming: str
    naming_each: str
    #: Whether a call may leave out parameters that have no default.
    may_omit: bool
    keys_are_attributes: bool


#: The usual names of a parameter that takes a body's name, and of one that takes its row.
BODY_NAME = r"(?i)name|body|planet|key|id$"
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
#: A body as its place from the Sun, counted from 1 or from 0. Past Neptune engines differ.
_IN_ORDER = ("mercury", "venus", "earth", "mars", "jupiter", "saturn", "uranus", "neptune")
NUMBERINGS = tuple(
    Argument(
        json.dumps({planet: number for number, planet in enumerate(_IN_ORDER, first)}) + "[body]",
        r"(?i)index|idx|num|^[inp]$|id$",
    )
    for first in (1, 0)
)
CALENDAR = (
    CalendarPart(r"(?i)^(y|yr|yy+|year)$"),
    CalendarPart(r"(?i)^(m|mm|mo|mon|month)$"),
    CalendarPart(r"(?i)^(d|dd|day|date)$", per_day=1),
    CalendarPart(r"(?i)^(h|hh|hrs?|hours?|utc?)$", per_day=24),
    CalendarPart(r"(?i)^(m|mm|mi|mn|mins?|minutes?)$", per_day=1440),
    CalendarPart(r"(?i)^(s|ss|secs?|seconds?)$", per_day=86400),
)
#: What a result's plain numbers may be, other than just x, y and z.
NAMINGS = (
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
        naming="dict(zip({quoted}, {call}))",
        naming_each="{{name: dict(zip({quoted}, numbers)) for name, numbers in {call}.items()}}",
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
        naming="(([{names}]) => ({{ {names} }}))({call})",
        naming_each="Object.entries({call}).map(([name, [{names}]]) => ({{ name, {names} }}))",
        may_omit=True,
        keys_are_attributes=True,
    ),
}
