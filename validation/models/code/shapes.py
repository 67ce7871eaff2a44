"""The shapes that engines' calls have, as data, and the calls that they give for a function.

A shape is a form of the body and a form of the time, in some order. Each form has a pattern for
the names that such a parameter usually has; these only say what to try first.
"""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from ...core.bodies import PLANETS
from .answers import parts_of
from .program import Container, Language, Parameters, Signature
from .words import BODY_WORDS


class Argument(NamedTuple):
    """What to pass, and a pattern for the parameters that usually take it."""

    text: str
    names: str

    def suits(self, parameter: str) -> bool:
        """Whether the parameter is named like that."""
        return bool(re.search(self.names, parameter))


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
    #: A call's result with names for its first numbers.
    naming: str
    #: Whether a call may leave out parameters that have no default.
    may_omit: bool


_JD, _DATE, _DAYS = r"(?i)jd|julian_?d|^tdb$", r"(?i)date|when|now|time$|^dt$", r"(?i)^d$|day"
_NAME, _ROW = (
    r"(?i)name|body|planet|key|id$",
    r"(?i)^el|elem|orbit|planet|body|data|row|^p$|obj|^\{",
)
PLAIN_TIME = Argument("jd", _JD)
TIMES = (
    PLAIN_TIME,
    Argument("date", _DATE),
    Argument("centuries", r"(?i)^t$|cent|^cy$"),
    Argument("days", _DAYS),
    Argument("days + 1.5", _DAYS),  # Schlyter's, since 1999-12-31
    Argument("year", r"(?i)year|^yr?$"),
    Argument("days / 365.25", r"(?i)years"),
    Argument("centuries / 10", r"(?i)^t$|tau|millen"),  # VSOP87's
    Argument("days * 86400", r"(?i)sec|^et$"),
    Argument("jd - 2400000.5", r"(?i)mjd"),
)
#: For each part of a calendar date: its usual names, and how many of it make a day.
CALENDAR = (
    (r"(?i)^(y|yr|yy+|year)$", 0),
    (r"(?i)^(m|mm|mo|mon|month)$", 0),
    (r"(?i)^(d|dd|day|date)$", 1),
    (r"(?i)^(h|hh|hrs?|hours?|utc?)$", 24),
    (r"(?i)^(m|mm|mi|mn|mins?|minutes?)$", 1440),
    (r"(?i)^(s|ss|secs?|seconds?)$", 86400),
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
        may_omit=False,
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
        may_omit=True,
    ),
}
_IDENTIFIER = re.compile(r"[A-Za-z_$][\w$]*")


class Shapes:
    """The calls that one function may be meant for."""

    def __init__(
        self, signature: Signature, containers: Sequence[Container], language: Language
    ) -> None:
        self.signature, self.syntax = signature, SYNTAX[language]
        self._spellings = {**BODY_WORDS, self.syntax.upper: str.upper}
        self.names = [Argument(text, _NAME) for text in self._spellings]
        self.rows = list(self._rows_in(containers))
        self.times = [*TIMES, *self.syntax.times]

    @property
    def looks_plain(self) -> bool:
        """Whether the parameters are named as those of `function(body, jd)` are."""
        names = self.signature.parameters.names
        is_function = self.signature.constructor is None
        return is_function and len(names) > 1 and bool(PLAIN_TIME.suits(names[1]))

    def calls(self) -> list[str]:
        """Every shape that the parameters have room for, those that suit their names first."""
        scored = sorted(self._scored_calls(), key=lambda pair: -pair[1])
        return list(dict.fromkeys(call for call, _ in scored))

    def guess(self) -> str:
        """A call to start from, by the parameters' names alone. One that tells nothing stays."""
        own, constructor = self.signature.parameters, self.signature.constructor
        first = constructor.names[: constructor.required] if constructor else []
        names = [*first, *own.names[: max(own.required, 2 - len(first))]]
        given = self._guessed(names) or ["Body", "jd"]
        return self._written(given[: len(first)], given[len(first) :])

    def readings(self, call: str, answer: Any) -> list[str]:
        """The call, and others that take a part of its answer or give names to its numbers."""
        parts = [call + self._member(answer, part) for part in parts_of(answer)]
        if isinstance(answer, int | float):
            return [f'{{"lon": {call}}}']
        count = len(answer) if isinstance(answer, list | tuple) else getattr(answer, "size", 0)
        named = [
            self.syntax.naming.format(call=call, names=", ".join(names), quoted=json.dumps(names))
            for names in NAMINGS
            if isinstance(count, int) and len(names) <= count and not parts
        ]
        return [call, *parts, *named]

    def what_is_tried(self) -> str:
        """In words."""
        rows = "".join(f", as {row.text}" for row in self.rows)
        return (
            f"the body as a name{rows} or left out, with the time as a Julian date, a date, or a "
            "count of seconds, days, years, centuries or millennia, in either order"
        )

    def _rows_in(self, containers: Sequence[Container]) -> Iterator[Argument]:
        """A row of each container whose keys are planets."""
        for name, kind, keys, field in containers:
            counts = {
                key: len({spell(planet) for planet in PLANETS} & set(keys))
                for key, spell in self._spellings.items()
            }
            key = max(counts, key=lambda key: counts[key])
            if counts[key] and all(_IDENTIFIER.fullmatch(word) for word in (name, field) if word):
                text = self.syntax.rows[kind].format(name=name, field=field, key=key)
                yield Argument(text, _ROW)

    def _scored_calls(self) -> Iterator[tuple[str, int]]:
        """Each call, and how many of its arguments suit their parameter's name."""
        own, constructor = self.signature.parameters, self.signature.constructor
        names = [*(constructor.names if constructor else ()), *own.names]
        times = [[time] for time in self.times] + list(filter(None, [self._calendar(names)]))
        for time in times:
            for arguments in self._orders(time):
                for split in range(len(arguments) + 1) if constructor else [0]:
                    first, rest = arguments[:split], arguments[split:]
                    if self._has_room(own, rest) and self._has_room(constructor, first):
                        score = _suited(own, rest) + _suited(constructor, first)
                        yield self._written([a.text for a in first], [a.text for a in rest]), score
            for row in self.rows if constructor and self._has_room(own, time) else ():
                method = self.signature.name.rpartition(".")[2]  # the rows may be instances
                yield (
                    f"{row.text}.{method}({', '.join(a.text for a in time)})",
                    1 + _suited(own, time),
                )

    def _orders(self, time: list[Argument]) -> Iterator[list[Argument]]:
        for body in (*self.names, *self.rows):
            yield [body, *time]
            yield [*time, body]
        yield time

    def _calendar(self, parameters: Sequence[str]) -> list[Argument]:
        """Arguments for a run of parameters such as year, month, day, hour; none if there is none.

        The last one takes the rest of the day as a fraction, or the time would be cut off.
        """
        parts = [Argument(t, n) for t, (n, _) in zip(self.syntax.calendar, CALENDAR, strict=True)]
        start = next(
            (i for i, name in enumerate(parameters) if parts[0].suits(name)), len(parameters)
        )
        pairs = zip(parts, parameters[start:], strict=False)
        count = len(list(takewhile(lambda pair: pair[0].suits(pair[1]), pairs)))
        last_in_a_day = CALENDAR[count - 1][1] if count else 0
        if not last_in_a_day:
            return []
        fractions = "".join(
            f" + {part.text} / {in_a_day // last_in_a_day}"
            for part, (_, in_a_day) in zip(parts[count:], CALENDAR[count:], strict=True)
        )
        last = parts[count - 1]
        return [*parts[: count - 1], last._replace(text=last.text + fractions)]

    def _guessed(self, names: Sequence[str]) -> list[str]:
        """For each parameter, the first form that suits it, with one body and one time in all."""
        given = list(names)
        time = self._calendar(names)
        time = time or [t for t in self.times if any(map(t.suits, names))][:1]
        keys_are_capitalised = any("Body" in row.text for row in self.rows)
        name = self.names[keys_are_capitalised]
        wants_name = any("name" in parameter.lower() for parameter in names)
        bodies = [name] if wants_name else [*self.rows, name]
        open_places = list(range(len(names)))
        for argument in [*time, *[b for b in bodies if any(map(b.suits, names))][:1]]:
            if places := [place for place in open_places if argument.suits(names[place])]:
                given[places[0]] = argument.text
                open_places.remove(places[0])
        return given

    def _has_room(self, parameters: Parameters | None, arguments: Sequence[Argument]) -> bool:
        if parameters is None:
            return True
        is_enough = self.syntax.may_omit or len(arguments) >= parameters.required
        return is_enough and (parameters.takes_more or len(arguments) <= len(parameters.names))

    def _written(self, for_class: Sequence[str], for_function: Sequence[str]) -> str:
        name = self.signature.name
        if self.signature.constructor:
            owner, _, method = name.rpartition(".")
            name = f"{self.syntax.new}{owner}({', '.join(for_class)}).{method}"
        return f"{name}({', '.join(for_function)})"

    def _member(self, answer: Any, name: str | int) -> str:
        """As in `.position`, `["position"]` or `[0]`."""
        is_attribute = self.syntax.new or not isinstance(answer, dict)
        if isinstance(name, str) and is_attribute and _IDENTIFIER.fullmatch(name):
            return f".{name}"
        return f"[{json.dumps(name)}]"


def _suited(parameters: Parameters | None, arguments: Sequence[Argument]) -> int:
    names = parameters.names if parameters else ()
    return sum(argument.suits(name) for argument, name in zip(arguments, names, strict=False))
