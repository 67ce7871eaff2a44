"""The calls that a function may be meant for: the shapes, filled in for its parameters."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, takewhile
from typing import Any

from ...core.bodies import PLANETS
from ...core.wording import listing
from .answers import members_of
from .naming import IDENTIFIER
from .program import Container, Language, Parameters, Signature
from .shapes import (
    BODY_NAME,
    BODY_ROW,
    CALENDAR,
    MAY_BE_ZERO,
    NUMBERINGS,
    STATED_TIME,
    SYNTAX,
    TIMES,
    Argument,
)
from .unpacking import member_text
from .words import BODY_WORDS, TIME_WORDS

# Even a circle has a size, a start and a speed.
FEWEST_ELEMENTS = 3
# Each one multiplies the calls to try.
MOST_ORBITS_IN_A_ROW = 3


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
    def is_guess_plain(self) -> bool:
        """Whether the parameters' names say that it is meant as `function(body, jd)`."""
        return self.guess() == f"{self.signature.name}(body, jd)"

    def add_orbits_within(self, row: Argument, value: Any) -> None:
        """Also try its members that have room for an orbit, as in `PLANETS[Body].elements`."""
        members = members_of(value)
        orbits = [name for name in members if len(members_of(members[name])) >= FEWEST_ELEMENTS]
        self.rows += [
            row._replace(text=row.text + member_text(value, name, self.syntax))
            for name in orbits[:MOST_ORBITS_IN_A_ROW]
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
        return f"{self._callee(given[: len(first)])}({', '.join(given[len(first) :])})"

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
        calendar = self._calendar([*(constructor.names if constructor else ()), *own.names])
        for time in [[time] for time in self.times] + ([calendar] if calendar else []):
            if constructor:
                yield from self._calls_on_new_objects(constructor, time)
                yield from self._calls_on_rows(time)
            else:
                for arguments in self._orders(time):
                    yield from self._calls(self.signature.name, arguments)

    def _calls_on_new_objects(
        self, constructor: Parameters, time: list[Argument]
    ) -> Iterator[tuple[str, int]]:
        """As `Planet(Body).at(jd)`, for each way to share the arguments between the two."""
        for arguments in self._orders(time):
            for split in range(len(arguments) + 1):
                first, rest = arguments[:split], arguments[split:]
                if self._has_room(constructor, first):
                    callee = self._callee([argument.text for argument in first])
                    yield from self._calls(callee, rest, _suited(constructor, first))

    def _calls_on_rows(self, time: list[Argument]) -> Iterator[tuple[str, int]]:
        """As `PLANETS[Body].at(jd)`, since the rows may be objects of the method's class."""
        method = self.signature.name.rpartition(".")[2]
        for row in self.rows:
            yield from self._calls(f"{row.text}.{method}", time, 1)

    def _calls(
        self, callee: str, arguments: Sequence[Argument], score: int = 0
    ) -> Iterator[tuple[str, int]]:
        """With the arguments as they are, and with zeros for an observer's place or an offset."""
        own, texts = self.signature.parameters, [argument.text for argument in arguments]
        score += _suited(own, arguments)
        if self._has_room(own, arguments):
            yield f"{callee}({', '.join(texts)})", score
        further = own.names[len(texts) : own.required]
        if further and all(re.search(MAY_BE_ZERO, name) for name in further):
            yield f"{callee}({', '.join(texts + ['0'] * len(further))})", score - 1

    def _orders(self, time: list[Argument]) -> Iterator[list[Argument]]:
        for body in (*self.names, *self.rows, *NUMBERINGS):
            yield [body, *time]
            yield [*time, body]
        yield time

    def _calendar(self, parameters: Sequence[str]) -> list[Argument]:
        """Arguments for a run of parameters such as year, month, day, hour; none if there is none.

        The last one takes the rest of the day as a fraction, or the time would be cut off. So
        (year, month, day) gives `date.year, date.month, date.day + date.hour / 24 + ...`.
        """
        parts = list(map(Argument, self.syntax.calendar, (part.names for part in CALENDAR)))
        from_the_year = dropwhile(lambda name: not parts[0].suits(name), parameters)
        count = sum(takewhile(bool, map(Argument.suits, parts, from_the_year)))
        last_per_day = CALENDAR[count - 1].per_day if count else None
        if last_per_day is None:  # no day is among them
            return []
        fractions = "".join(
            f" + {argument.text} / {(part.per_day or 0) // last_per_day}"
            for argument, part in zip(parts[count:], CALENDAR[count:], strict=True)
        )
        last = parts[count - 1]
        return [*parts[: count - 1], last._replace(text=last.text + fractions)]

    def _guessed(self, names: Sequence[str]) -> list[str]:
        """For each parameter, the first form that suits it, with one body and one time in all."""
        given = list(names)
        time = self._calendar(names)
        time = time or [t for t in self.times if any(map(t.suits, names))][:1]
        keys_are_capitalised = any("Body" in row.text for row in self.rows)
        name = Argument("Body" if keys_are_capitalised else "body", BODY_NAME)
        wants_name = any("name" in parameter.lower() or parameter == "body" for parameter in names)
        bodies = [name] if wants_name else [*self.rows, name]
        open_places = list(range(len(names)))
        for argument in [*time, *[b for b in bodies if any(map(b.suits, names))][:1]]:
            if places := [place for place in open_places if argument.suits(names[place])]:
                given[places[0]] = argument.text
                open_places.remove(places[0])
        return given

    def _has_room(self, parameters: Parameters, arguments: Sequence[Argument]) -> bool:
        is_enough = self.syntax.may_omit or len(arguments) >= parameters.required
        return is_enough and (parameters.takes_more or len(arguments) <= len(parameters.names))

    def _callee(self, for_class: Sequence[str]) -> str:
        """The function's name or, for a method, `Planet(Body).at`."""
        if self.signature.constructor is None:
            return self.signature.name
        owner, _, method = self.signature.name.rpartition(".")
        return f"{self.syntax.new}{owner}({', '.join(for_class)}).{method}"


def _suited(parameters: Parameters, arguments: Sequence[Argument]) -> int:
    return sum(map(Argument.suits, arguments, parameters.names))
