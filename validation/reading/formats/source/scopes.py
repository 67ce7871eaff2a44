"""The statements between two brackets as a tree, by their labels, indentation and repeats."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...document import DEEPEST_NESTING, Cell, Name, Pairs, is_number

CASES = ("case", "when")
BRANCHES = (*CASES, "if", "elif", "elseif", "elsif", "else")
# A scope in which this many keys come round again holds one body after another.
REPEATED_KEYS = 3


@dataclass
class Item:
    """A statement or an argument. A label, such as `case MARS:`, gets its value later."""

    path: list[str]
    value: Any
    #: The column at which it begins a line, or None if it does not.
    indent: int | None
    is_label: bool = False


def tree_of(rows: list[list[Item]], bracket: str, constants: dict[str, Any]) -> Any:
    """`rows` has the items line by line. What they define is added to `constants`."""
    if len(rows) > 1 and bracket != "(" and sum(map(_is_row_of_numbers, rows)) > 1:
        rows = [[_as_row(row)] if _is_row_of_numbers(row) else row for row in rows]
    items = [item for row in rows for item in row]
    for item in items:
        if bracket != "(" and len(item.path) == 1 and isinstance(item.value, Cell):
            # A name that is given twice is a variable, or a key of several bodies.
            constants[item.path[0]] = None if item.path[0] in constants else item.value
    return _branch(_nested(items, 0))


def _is_row_of_numbers(row: list[Item]) -> bool:
    return (
        len(row) > 1
        and not any(item.path for item in row)
        and is_number(row[-1].value)
        and is_number(row[1].value)
    )


def _as_row(row: list[Item]) -> Item:
    """A line of a matrix, or a name and its numbers."""
    first, *rest = (item.value for item in row)
    if isinstance(first, Name):
        return Item([first], rest, row[0].indent)
    return Item([], [first, *rest], row[0].indent)


def _nested(items: list[Item], depth: int) -> list[Item]:
    """Each label takes what is indented below it or, failing that, all up to the next label."""
    result, at = [], 0
    while at < len(items):
        item, end = items[at], at + 1
        if item.is_label and depth < DEEPEST_NESTING // 2:
            while end < len(items) and _is_within(items[end], item):
                end += 1
            if end == at + 1 and item.path[0].startswith((*BRANCHES, "[")):
                while end < len(items) and not items[end].is_label:
                    end += 1
            item = Item(
                [item.path[0].lstrip("[")],
                _branch(_nested(items[at + 1 : end], depth + 1)),
                item.indent,
            )
        result.append(item)
        at = end
    return result


def _is_within(item: Item, label: Item) -> bool:
    if item.indent is None or label.indent is None:
        return not item.is_label and (item.indent is None or label.indent is None)
    return item.indent > label.indent


def _branch(items: list[Item]) -> Any:
    """A list if nothing has a key. Keys that come round again begin another body."""
    if not any(item.path for item in items):
        return [item.value for item in items]
    counts = Counter(tuple(i.path) for i in items if i.path and _is_numeric(i.value))
    repeats = sum(count > 1 for count in counts.values()) >= REPEATED_KEYS
    sections: list[Pairs] = [Pairs()]
    seen: dict[tuple[str, ...], Any] = {}
    for item in items:
        path = tuple(item.path)
        if repeats and path and path in seen and (path in counts or isinstance(item.value, str)):
            sections.append(Pairs())
            seen = {}
        holder = sections[-1]
        for length in range(1, len(path)):
            if not isinstance(seen.get(path[:length]), Pairs):
                seen[path[:length]] = Pairs()
                holder.append((path[length - 1], seen[path[:length]]))
            holder = seen[path[:length]]
        holder.append((path[-1] if path else "", item.value))
        seen[path] = item.value
    return sections[0] if len(sections) == 1 else sections


def _is_numeric(value: Any) -> bool:
    return is_number(value[0] if isinstance(value, list) and value else value)


def count_uses(constants: dict[str, Any], words: Iterable[str]) -> None:
    """Tell each constant's cell its name, and how often that comes again among the words."""
    counts = Counter(words)
    for name, cell in constants.items():
        if cell is not None:
            cell.constant, cell.other_uses = name, counts[name] - 1


def resolve_constants(node: Any, constants: dict[str, Any]) -> None:
    """Put in the value of each constant that the file defines once."""
    for index, item in enumerate(node):
        key, value = item if isinstance(node, Pairs) else ("", item)
        if isinstance(value, list):
            resolve_constants(value, constants)
        elif isinstance(value, Name) and len(value) > 2 and constants.get(value) is not None:
            cell = constants[value]
            cell = cell.copy_with(is_resolved=True, other_uses=cell.other_uses - 1)
            node[index] = (key, cell) if isinstance(node, Pairs) else cell
