"""Today's reading against the recorded one.

The reader goes by the values, so a table that was turned into radians reads as well as before,
and has the same errors. The program that uses it may be wrecked all the same. So a guess must come
out as the baseline has it, while what the file or an option states is free to change.
"""

from collections.abc import Iterator, Sequence

from ..core.grounds import By, ColumnGrounds, Grounds
from .result import ReadingChange

NOT_USED = "not used"


def compare_reading(then: Grounds, now: Grounds) -> list[ReadingChange]:
    """Every guess that differs from the record. A column stands once, with its bodies."""
    bodies: dict[tuple[str, str, str], list[str]] = {}
    for body in (body for body in then.columns if body in now.columns):
        for change in _changed_columns(then.columns[body], now, body):
            bodies.setdefault(change, []).append(str(body))
    changes = [ReadingChange("column", *change, owners) for change, owners in bodies.items()]
    for topic, choice in now.others.items():
        recorded = then.others.get(topic)
        if recorded and choice.is_guess and choice.value != recorded.value:
            changes.append(ReadingChange(*topic, recorded.value, choice.value))
    return changes


def _changed_columns(
    recorded: Sequence[ColumnGrounds], now: Grounds, body: str
) -> Iterator[tuple[str, str, str]]:
    """Each with its header, what it was and what it is."""
    by_header = {column.header: column for column in now.columns[body]}
    old_headers = {column.header for column in recorded}
    renamed = [column for column in now.columns[body] if column.header not in old_headers]
    for was in recorded:
        if was.header in now.unused_headers and was.field.is_guess:
            yield was.header, was.describe(), NOT_USED
            continue
        column = by_header.get(was.header) or _successor(was, renamed)
        if column and _is_guessed_otherwise(was, column):
            yield column.header, was.describe(), column.describe()


def _successor(was: ColumnGrounds, renamed: Sequence[ColumnGrounds]) -> ColumnGrounds | None:
    """Where no name tells anything, the column in the same position; else that of its field."""
    nameless = (c for c in renamed if c.field.by is was.field.by is By.VALUES)
    in_its_place = next((c for c in nameless if c.position == was.position), None)
    return in_its_place or next((c for c in renamed if c.field.value == was.field.value), None)


def _is_guessed_otherwise(was: ColumnGrounds, column: ColumnGrounds) -> bool:
    return any(
        choice.is_guess and choice.value != was.choices.get(name, choice).value
        for name, choice in column.choices.items()
    )
