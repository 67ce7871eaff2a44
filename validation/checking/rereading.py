"""Today's reading against the recorded one.

The reader goes by the values, so a table that was turned into radians reads as well as before,
and has the same errors. The program that uses it may be wrecked all the same. So a guess must come
out as the baseline has it, while what the file or an option states is free to change.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ..core.bodies import PLANETS, label
from ..core.grounds import By, ColumnGrounds, Doubt, Grounds
from .result import ReadingChange

NOT_USED = "not used"


def compare_reading(then: Grounds, now: Grounds, is_code_held: bool) -> list[ReadingChange]:
    """List each guess that differs from the record. A column is listed once, with its bodies."""
    if is_code_held:
        then, now = map(_without_what_the_code_shows, (then, now))
    bodies: dict[tuple[str, str, str], list[str]] = {}
    for body in (body for body in then.columns if body in now.columns):
        for change in _changed_columns(then, now, body):
            bodies.setdefault(change, []).append(str(body))
    changes = [ReadingChange("column", *change, owners) for change, owners in bodies.items()]
    return [*changes, *_changed_others(then, now)]


def new_doubts(recorded: Sequence[Doubt] | None, now: Sequence[Doubt]) -> list[Doubt]:
    """Today's doubts that are not among the recorded ones; none if those are not known.

    A message has line numbers and may be reworded, so only its kind and its planets count. Broken
    rows are left out, since they fail a check in any case.
    """
    if recorded is None:
        return []
    known, found = Counter(topic for doubt in recorded for topic in _topics_of(doubt)), []
    for doubt in (doubt for doubt in now if doubt.kind != "broken"):
        topics = Counter(_topics_of(doubt))
        found += [doubt] if topics - known else []
        known -= topics
    return found


def _topics_of(doubt: Doubt) -> list[tuple[str, str]]:
    """Its kind with each planet that it names, or with "" if it names none."""
    planets = [body for body in PLANETS if re.search(rf"\b{label(body)}\b", doubt.message)]
    return [(doubt.kind, body) for body in planets or [""]]


def _without_what_the_code_shows(grounds: Grounds) -> Grounds:
    """Leave out which table is read, and what its numbers are multiplied by."""
    columns = {b: [c._replace(conversion=None) for c in row] for b, row in grounds.columns.items()}
    others = {topic: choice for topic, choice in grounds.others.items() if topic.kind != "table"}
    return replace(grounds, columns=columns, others=others)


def _changed_others(then: Grounds, now: Grounds) -> Iterator[ReadingChange]:
    """Yield the changes that are not of a column, such as of the epoch or of a row's body."""
    recognised = {choice.value for topic, choice in then.others.items() if topic.kind == "row"}
    named = then.columns.keys() - recognised
    for topic, choice in now.others.items():
        recorded = then.others.get(topic)
        if recorded and choice.is_guess and choice.value != recorded.value:
            yield ReadingChange(*topic, recorded.value, choice.value)
        elif topic.kind == "row" and choice.value in named:  # as when `mars` becomes `mras`
            body = choice.value
            yield ReadingChange(*topic, f"{body}, by its name", f"{body}, by its numbers alone")


def _changed_columns(then: Grounds, now: Grounds, body: str) -> Iterator[tuple[str, str, str]]:
    """Yield (header, old reading, new reading) for each changed column of one body's row."""
    by_header = {column.header: column for column in now.columns[body]}
    old_headers = {column.header for column in then.columns[body]}
    old_fields = {column.field.value for column in then.columns[body]}
    renamed = [column for column in now.columns[body] if column.header not in old_headers]
    for was in then.columns[body]:
        if was.header in now.unused_headers and was.field.is_guess:
            yield was.header, was.describe(), NOT_USED
        elif column := by_header.get(was.header) or _successor(was, renamed, old_fields):
            if _is_guessed_otherwise(was, column):
                yield column.header, was.describe(), column.describe()
            elif column.header != was.header and _is_in_another_row(was, now):
                yield was.header, was.describe(), f"{column.describe()}, as {column.header}"


def _successor(
    was: ColumnGrounds, renamed: Sequence[ColumnGrounds], old_fields: Collection[str]
) -> ColumnGrounds | None:
    """Find the renamed column that took an old one's place.

    If both fields were told by their values alone, it is the one in the same position. Otherwise it
    is the one with the same field, or else a new field in the same position.
    """
    in_its_place = [column for column in renamed if column.position == was.position]
    candidates = [
        *(c for c in in_its_place if c.field.by is By.VALUES and was.field.by is By.VALUES),
        *(c for c in renamed if c.field.value == was.field.value),
        *(c for c in in_its_place if c.field.value not in old_fields),
    ]
    return candidates[0] if candidates else None


def _is_guessed_otherwise(was: ColumnGrounds, column: ColumnGrounds) -> bool:
    return any(
        choice.is_guess and name in was.choices and choice.value != was.choices[name].value
        for name, choice in column.choices.items()
    )


def _is_in_another_row(was: ColumnGrounds, now: Grounds) -> bool:
    """Whether some row still has the old header. Then the new one is a misspelling."""
    return any((c.header, c.field.value) == (was.header, was.field.value) for c in now.all_columns)
