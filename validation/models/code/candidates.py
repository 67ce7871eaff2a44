"""The calls that a function may be meant for: the shapes, filled in for its parameters."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

from ...core.bodies import PLANETS
from ...core.wording import listing
from .answers import members_of
from .program import Container, Language, Parameters, Signature
from .readings import IDENTIFIER, member_text
from .shapes import (
    BODY_NAME,
    BODY_ROW,
    CALENDAR,
    NUMBERINGS,
    PLAIN_TIME,
    STATED_TIME,
    SYNTAX,
    TIMES,
    Argument,
)
from .words import BODY_WORDS, TIME_WORDS

# A circle has a size, a start and a speed.
FEWEST_ELEMENTS, MOST_PARTS = 3, 3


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

    def add_parts_of_row(self, row: Argument, value: Any) -> None:
        """Also try its members that have room for an orbit, as in `PLANETS[Body].elements`."""
        members = members_of(value)
        orbits = [name for name in members if len(members_of(members[name])) >= FEWEST_ELEMENTS]
        self.rows += [
            row._replace(text=row.text + member_text(value, name, self.syntax))
            for name in orbits[:MOST_PARTS]
        ]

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
            can_be_written = all(IDENTIFIER.fullmatch(word) for word in (name, field) if word)
            if counts[key] and can_be_written and name not in (*BODY_WORDS, *TIME_WORDS):
                text = self.syntax.rows[kind].format(name=name, field=field, key=key)
                yield Argument(text, BODY_ROW)

    def _scored_calls(self) -> Iterator[tuple[str, int]]:
        """Each call, and how many of its arguments suit their parameter's name."""
        own, constructor = self.signature.parameters, self.signature.constructor
        names = [*(constructor.names if constructor else ()), *own.names]
        calendar = self._calendar(names)
        for time in [[time] for time in self.times] + ([calendar] if calendar else []):
            for arguments in self._orders(time):
                # A method shares the arguments with its constructor.
                for split in range(len(arguments) + 1) if constructor else [0]:
                    first, rest = arguments[:split], arguments[split:]
                    if constructor and not self._fillings(constructor, first, may_pad=False):
                        continue
                    for texts in self._fillings(own, rest):
                        padding = len(texts) - len(rest)
                        score = _suited(own, rest) + _suited(constructor, first) - bool(padding)
                        yield self._written([a.text for a in first], texts), score
            method = self.signature.name.rpartition(".")[2]
            for row in self.rows if constructor else ():  # the rows may be its instances
                for texts in self._fillings(own, time):
                    yield f"{row.text}.{method}({', '.join(texts)})", 1 + _suited(own, time)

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

    def _fillings(
        self, parameters: Parameters, arguments: Sequence[Argument], may_pad: bool = True
    ) -> list[list[str]]:
        """The ways to pass the arguments, if they have room: as they are, or with zeros after.

        Zeros are for what else an engine may insist on, such as an observer's place or an offset.
        """
        texts, missing = [a.text for a in arguments], parameters.required - len(arguments)
        if len(texts) > len(parameters.names) and not parameters.takes_more:
            return []
        as_they_are = [texts] if missing <= 0 or self.syntax.may_omit else []
        return as_they_are + ([texts + ["0"] * missing] if missing > 0 and may_pad else [])

    def _written(self, for_class: Sequence[str], for_function: Sequence[str]) -> str:
        name = self.signature.name
        if self.signature.constructor:
            owner, _, method = name.rpartition(".")
            name = f"{self.syntax.new}{owner}({', '.join(for_class)}).{method}"
        return f"{name}({', '.join(for_function)})"


def _suited(parameters: Parameters | None, arguments: Sequence[Argument]) -> int:
    names = parameters.names if parameters else ()
    return sum(argument.suits(name) for argument, name in zip(arguments, names, strict=False))
