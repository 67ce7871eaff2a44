"""Keys that come twice in one mapping. The language takes the later one, and so do we."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...core.bodies import PLANETS, body_in
from ...core.grounds import Doubt
from ...core.wording import quoted
from ...published.fields import ELEMENT_FIELDS
from ..cells import Branch, Node, Repeat
from ..document import Record, doubt_at
from ..vocabulary import fields_of


class Replacement(NamedTuple):
    """An item that has taken the place of an earlier one with its key."""

    key: str
    cells: list[Node]


def drop_replaced(branch: Branch, are_all_mappings: bool) -> list[Replacement]:
    """Remove from the tree each item whose place a later one takes, and list the later ones.

    `are_all_mappings` holds for JSON and YAML. In source code, the parser has marked the repeats.
    """
    found, replaced = [], set()
    latest: dict[str, int] = {}
    for at, (key, node) in enumerate(branch):
        if key in latest and (are_all_mappings or _replaces(key, node, branch[latest[key]][1])):
            replaced.add(latest[key])
            found.append(Replacement(key, list(_cells_in(node))))
        if key:
            latest[key] = at
    if replaced:
        branch[:] = [item for at, item in enumerate(branch) if at not in replaced]
    for _, node in branch:
        if isinstance(node, Branch):
            found += drop_replaced(node, are_all_mappings)
    return found


def doubts_on_repeats(found: Sequence[Replacement], records: Sequence[Record]) -> Iterator[Doubt]:
    """A doubt for each planet or element of this table that has replaced an earlier one."""
    in_the_table = {id(cell) for record in records for cell in record.cells} if found else set()
    for key, cells in found:
        own = [cell for cell in cells if id(cell) in in_the_table]
        if own and _names_a_planet_or_an_element(key):
            message = f"{quoted(key)} is here twice. The later one is used, as in a program."
            yield doubt_at(own[0], "twice", message)


def _replaces(key: str, later: Node, earlier: Node) -> bool:
    """Whether the later item takes the earlier one's place.

    In a mapping it always does. A variable such as `row` may hold one planet after another, so one
    counts only if it is named for a planet or an element, and gets the same layout again.
    """
    if not isinstance(key, Repeat):
        return False
    return key.is_in_a_mapping or (
        _names_a_planet_or_an_element(key) and _layout(later) == _layout(earlier)
    )


def _names_a_planet_or_an_element(key: str) -> bool:
    return body_in(key) in PLANETS or not fields_of(key).isdisjoint(ELEMENT_FIELDS)


def _layout(node: Node) -> list[str]:
    return sorted(key for key, _ in node) if isinstance(node, Branch) else []


def _cells_in(node: Node) -> Iterator[Node]:
    if isinstance(node, Branch):
        yield from (cell for item in node.nodes for cell in _cells_in(item))
    else:
        yield node
