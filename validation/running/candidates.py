"""The calls that a function may be meant for: the shapes, filled in for its parameters."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import dropwhile, takewhile
from typing import Any, NamedTuple

from ..core.bodies import PLANETS
from ..core.wording import listing
from .answers import members_of
from .call import Container, Language, Parameters, Signature
from .naming import IDENTIFIER
from .shapes import (
    BODY_NAME,
    BODY_NUMBER,
    BODY_ROW,
    CALENDAR,
    MAY_BE_ZERO,
    NUMBERINGS,
    STATED_TIME,
    SYNTAX,
    TIMES,
    Argument,
    by_number,
)
from .unpacking import member_text
from .words import BODY_WORDS, TIME_WORDS

# Even a circle has a size, a start and a speed.
FEWEST_ELEMENTS = 3
# Each one multiplies the calls to try.
MOST_ORBITS_IN_A_ROW = 3
# A guess fills so many parameters, even if they have defaults.
BODY_AND_TIME = 2


class Shape(NamedTuple):
    """The arguments for the body and for the time, and their order."""

    #: None if the body is left out.
    body: Argument | None
    time: Sequence[Argument]
    is_time_first: bool = False

    @property
    def arguments(self) -> list[Argument]:
        """All of them, in order."""
        body = [self.body] if self.body else []
        return [*self.time, *body] if self.is_time_first else [*body, *self.time]

    @property
    def numbering(self) -> Mapping[str, int] | None:
        """The planets' numbers, if it gives the body as one."""
        return next((n for n in NUMBERINGS if self.body and self.body.text == by_number(n)), None)

    def has_other_table_than(self, other: "Shape") -> bool:
        """Whether it is the other shape but for the table from which it takes the body's row."""
        are_rows = all(one.body and one.body.pattern == BODY_ROW for one in (self, other))
        return are_rows and (self.time, self.is_time_first) == (other.time, other.is_time_first)

    def has_other_time_than(self, other: "Shape") -> bool:
        """Whether it is the other shape but for the time."""
        return (self.body, self.is_time_first) == (other.body, other.is_time_first)


class Candidate(NamedTuple):
    """A shape as a call of one function."""

    text: str
    shape: Shape
    #: How many of its arguments suit their parameter's name.
    score: int


class Candidates:
    """Writes the calls that one function may be meant for.

    For `position(planet, T)` beside a table PLANETS, they include `position(body, centuries)`,
    `position(PLANETS[Body], centuries)` and `position(jd, Body)`.
    """

    def __init__(
        self, signature: Signature, containers: Sequence[Container], language: Language
    ) -> None:
        self.signature, self.syntax = signature, SYNTAX[language]
        self._spellings = {**BODY_WORDS, self.syntax.upper: str.upper}
        self._body_names = [Argument(text, BODY_NAME) for text in self._spellings]
        #: The arguments that give the body as a row of one of the program's tables.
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

    def calls(self) -> list[Candidate]:
        """List every call that the parameters have room for, those that suit their names first."""
        by_text: dict[str, Candidate] = {}
        for candidate in sorted(self._every_call(), key=lambda candidate: -candidate.score):
            by_text.setdefault(candidate.text, candidate)
        return list(by_text.values())

    def guess(self) -> str:
        """Write a call for the user to start from, by the parameters' names alone.

        A parameter whose name tells nothing is left as it is: `f(name, T, observer)` gives
        `f(body, centuries, observer)`.
        """
        own, constructor = self.signature.parameters, self.signature.constructor
        of_class = constructor.names[: constructor.required] if constructor else []
        split = len(of_class)
        of_function = own.names[: max(own.required, BODY_AND_TIME - split)]
        arguments = self._guessed([*of_class, *of_function]) or ["Body", "jd"]
        return f"{self._callee(arguments[:split])}({', '.join(arguments[split:])})"

    def what_is_tried(self) -> str:
        """Say in words which arguments are tried, for a message."""
        rows = (f"as {row.text}" for row in self.rows)
        bodies = listing(["as a name", *rows, "as a number", "left out"], "or")
        times = listing((time.text for time in self.times), "or", most=len(self.times))
        return f"the body {bodies}; the time as {times}; in either order"

    def _rows_in(self, containers: Sequence[Container]) -> Iterator[Argument]:
        """Write the code that gets a body's row, for each container whose keys are planets.

        Of `body`, `Body` and capitals, the key is the spelling that finds the most planets.
        """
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

    def _every_call(self) -> Iterator[Candidate]:
        own, constructor = self.signature.parameters, self.signature.constructor
        # The time is one argument or, as a calendar date, several.
        times = [[time] for time in self.times]
        if calendar := self._calendar([*(constructor.names if constructor else ()), *own.names]):
            times.append(calendar)
        for time in times:
            if constructor:
                yield from self._calls_on_new_objects(constructor, time)
                yield from self._calls_on_rows(time)
            else:
                for shape in self._shapes(time):
                    yield from self._calls(shape, self.signature.name, shape.arguments)

    def _calls_on_new_objects(
        self, constructor: Parameters, time: list[Argument]
    ) -> Iterator[Candidate]:
        """Write calls like `Planet(Body).at(jd)`, sharing the arguments in every way."""
        for shape in self._shapes(time):
            for split in range(len(shape.arguments) + 1):
                first, rest = shape.arguments[:split], shape.arguments[split:]
                if self._has_room(constructor, first):
                    callee = self._callee([argument.text for argument in first])
                    yield from self._calls(shape, callee, rest, _suited(constructor, first))

    def _calls_on_rows(self, time: list[Argument]) -> Iterator[Candidate]:
        """Write calls like `PLANETS[Body].at(jd)`, as the rows may be objects of the class."""
        method = self.signature.name.rpartition(".")[2]
        for row in self.rows:
            yield from self._calls(Shape(row, time), f"{row.text}.{method}", time, score=1)

    def _calls(
        self, shape: Shape, callee: str, arguments: Sequence[Argument], score: int = 0
    ) -> Iterator[Candidate]:
        """Write the call with these of the shape's arguments, if there is room for them.

        If the parameters that are left are for an observer's place or an offset, also write it with
        zeros for those. `score` is what the callee has earned already.
        """
        own, texts = self.signature.parameters, [argument.text for argument in arguments]
        score += _suited(own, arguments)
        if self._has_room(own, arguments):
            yield Candidate(f"{callee}({', '.join(texts)})", shape, score)
        further = own.names[len(texts) : own.required]
        if further and all(re.search(MAY_BE_ZERO, name) for name in further):
            with_zeros = texts + ["0"] * len(further)
            yield Candidate(f"{callee}({', '.join(with_zeros)})", shape, score - 1)

    def _shapes(self, time: list[Argument]) -> Iterator[Shape]:
        """Put each argument for the body before the time and after it. Last, leave it out."""
        numbers = [Argument(by_number(numbering), BODY_NUMBER) for numbering in NUMBERINGS]
        for body in (*self._body_names, *self.rows, *numbers):
            yield Shape(body, time)
            yield Shape(body, time, is_time_first=True)
        yield Shape(None, time)

    def _calendar(self, parameters: Sequence[str]) -> list[Argument]:
        """Write the arguments for parameters such as year, month, day, hour, if there are any.

        The last one takes the rest of the day as a fraction, or the time would be cut off. So
        (year, month, day) gives `date.year, date.month, date.day + date.hour / 24 + ...`.
        """
        parts = list(map(Argument, self.syntax.calendar, (part.pattern for part in CALENDAR)))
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

    def _guessed(self, parameters: Sequence[str]) -> list[str]:
        """Put the time and the body each in place of the first parameter that it suits."""
        time = self._calendar(parameters) or _first_that_suits(self.times, parameters)
        body = _first_that_suits(self._likely_bodies(parameters), parameters)
        texts = list(parameters)
        open_places = list(range(len(parameters)))
        for argument in [*time, *body]:
            if places := [place for place in open_places if argument.suits(parameters[place])]:
                texts[places[0]] = argument.text
                open_places.remove(places[0])
        return texts

    def _likely_bodies(self, parameters: Sequence[str]) -> list[Argument]:
        """List the rows and then the body's name, or that alone if a parameter asks for a name."""
        keys_are_capitalised = any("Body" in row.text for row in self.rows)
        name = Argument("Body" if keys_are_capitalised else "body", BODY_NAME)
        wants_name = any("name" in word.lower() or word == "body" for word in parameters)
        return [name] if wants_name else [*self.rows, name]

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
    """Count the arguments that suit the parameter in their place."""
    return sum(map(Argument.suits, arguments, parameters.names))


def _first_that_suits(arguments: Sequence[Argument], parameters: Sequence[str]) -> list[Argument]:
    """Return a list of the first argument that suits any parameter, or an empty one."""
    return [argument for argument in arguments if any(map(argument.suits, parameters))][:1]
