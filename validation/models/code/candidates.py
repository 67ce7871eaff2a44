"""The calls that a function may be meant for: the shapes, filled in for its parameters."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from ...core.bodies import PLANETS
from ...core.wording import listing
from .answers import bodies_in, follow, parts_of
from .program import Container, Language, Parameters, Signature
from .shapes import (
    BODY_NAME,
    BODY_ROW,
    CALENDAR,
    NAMINGS,
    NUMBERINGS,
    PLAIN_TIME,
    STATED_TIME,
    SYNTAX,
    TIMES,
    Argument,
)
from .words import BODY_WORDS

_IDENTIFIER = re.compile(r"[A-Za-z_$][\w$]*")


class Candidates:
    """The calls that one function may be meant for."""

    def __init__(
        self, signature: Signature, containers: Sequence[Container], language: Language
    ) -> None:
        self.signature, self.syntax = signature, SYNTAX[language]
        self._spellings = {**BODY_WORDS, self.syntax.upper: str.upper}
        self.names = [Argument(text, BODY_NAME) for text in self._spellings]
        self.rows = list(self._rows_in(containers))
        times = [*TIMES, *self.syntax.times]
        stated = [name for name in signature.parameters.names if re.search(STATED_TIME, name)]
        self.times = [time for time in times if any(map(time.suits, stated))] or times

    @property
    def takes_jd(self) -> bool:
        """Whether it is a function whose second parameter is named as a Julian date."""
        names = self.signature.parameters.names
        is_function = self.signature.constructor is None
        return is_function and len(names) > 1 and bool(PLAIN_TIME.suits(names[1]))

    @property
    def is_guess_plain(self) -> bool:
        """Whether the parameters' names say that it is meant as `function(body, jd)`."""
        return self.guess() == f"{self.signature.name}(body, jd)"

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
        if isinstance(answer, int | float):
            return [f'{{"lon": {call}}}']
        if routes := bodies_in(answer):
            one = follow(answer, next(iter(routes.values())))
            return [call, *self._named(self.syntax.naming_each, call, one)]
        parts = [call + self._member(answer, part) for part in parts_of(answer)]
        return [call, *(parts or self._named(self.syntax.naming, call, answer))]

    def is_numbered(self, call: str) -> bool:
        """Whether the call gives the body as a number, which may mean another to the engine."""
        return any(numbering.text in call for numbering in NUMBERINGS)

    def what_is_tried(self) -> str:
        """In words."""
        rows = (f"as {row.text}" for row in self.rows)
        bodies = listing(["as a name", *rows, "as a number", "left out"], "or")
        times = listing((time.text for time in self.times), "or", most=len(self.times))
        return f"the body {bodies}; the time as {times}; in either order"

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
                yield Argument(text, BODY_ROW)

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
        for body in (*self.names, *self.rows, *NUMBERINGS):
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
        wants_name = any("name" in parameter.lower() or parameter == "body" for parameter in names)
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

    def _named(self, template: str, call: str, numbers: Any) -> list[str]:
        """The call with each naming that the numbers are enough for."""
        count = len(numbers) if isinstance(numbers, list | tuple) else np.size(numbers)
        return [
            template.format(call=call, names=", ".join(names), quoted=json.dumps(names))
            for names in NAMINGS
            if len(names) <= count
        ]

    def _member(self, answer: Any, name: str | int) -> str:
        """As in `.position`, `["position"]` or `[0]`."""
        is_attribute = self.syntax.new or not isinstance(answer, dict)
        if isinstance(name, str) and is_attribute and _IDENTIFIER.fullmatch(name):
            return f".{name}"
        return f"[{json.dumps(name)}]"


def _suited(parameters: Parameters | None, arguments: Sequence[Argument]) -> int:
    names = parameters.names if parameters else ()
    return sum(argument.suits(name) for argument, name in zip(arguments, names, strict=False))
