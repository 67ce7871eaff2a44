"""Paths to headers: what the cells of a group are called, seen from the row that holds it."""

import re
from collections.abc import Iterator
from typing import Any

from ...core.bodies import body_in, folded, is_known
from ...published.fields import HAS_RATE
from ..document import Name, Pairs, Polynomial, number_in, text_of
from ..resemblance import planet_by_speed
from ..vocabulary import WORDS, count_fields, fields_of, meaning_of, rate_marker

# A group that names more fields than this holds an orbit or its rates, whatever it is called.
FEW_FIELDS = 3
#: Ends the header of a term in t² or beyond.
HIGHER_POWER = "higher power"
_INHERITED = {"epoch", "frame", "equinox"}
# No planet's eccentricity, nor its distance in au, is as small as these rates a century.
_LARGEST_RATE = {"e": 0.002, "a": 0.02}


def children(node: list[Any]) -> Iterator[tuple[str, Any]]:
    """The keys and values of a mapping, or the items of a list under the key ""."""
    return iter(node) if isinstance(node, Pairs) else (("", item) for item in node)


def without_body(key: str) -> str:
    """`marsOrbit` as "Orbit"."""
    if not body_in(key):
        return key
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z\d])(?=[A-Z])", " ", key))
    rest = [word for word in words if len(word) < 3 or not is_known(word)]
    # SATURN_O is Saturn's node, though it spells Saturno.
    return "" if is_known(key) and (rest == words or body_in(key) == "emb") else " ".join(rest)


def names_orbit(cells: Pairs) -> bool:
    """Whether the headers alone show a record."""
    return len(cells) >= FEW_FIELDS and count_fields((h for h, _ in cells), {}) > FEW_FIELDS


def single_field(key: str, node: list[Any]) -> Pairs | None:
    """The cells of a group that is one field: [value, rate], {"value":…, "unit":…}, [x, y, z]."""
    fields, flat = fields_of(key), not any(isinstance(item, list) for _, item in children(node))
    if folded(key) == "terms":
        return Pairs([(key, node)])
    if (
        meaning_of(key).claims
        and fields & {"epoch", "perihelion_time", "date"}
        and not fields & {*HAS_RATE, "period"}
    ):
        return Pairs([(key, _date_in(node))])
    if isinstance(node, Pairs):
        is_quantity = bool(fields - {"body", "parent", "frame"}) and not names_orbit(node)
        return (_labelled_parts(key, node) or None) if is_quantity else None
    if (
        flat
        and node
        and (isinstance(node, Polynomial) or fields & {*HAS_RATE} or (fields and len(node) == 2))
    ):
        ends = ("", " rate", *(f" {HIGHER_POWER} {n}" for n in range(2, len(node))))
        return Pairs((key + end, cell) for end, cell in zip(ends, node, strict=False))
    if re.match("pos|xyz", folded(key)) and len(node) == 3:
        unit = stated.name if (stated := meaning_of(key).unit) else ""
        return Pairs(zip((f"{axis} {unit}".strip() for axis in "xyz"), node, strict=True))
    return None


def regrouped(key: str, cells: Pairs) -> Pairs:
    """A group of elements or rates lends its cells their own names; any other is part of them."""
    if marker := rate_marker(key):
        return as_rates(cells, marker)
    if folded(key) in WORDS["groups"] or names_orbit(cells):
        return Pairs((f"{key}.{h}" if h[:1].isdecimal() else h, cell) for h, cell in cells)
    return under(key, cells)


def under(key: str, cells: Pairs) -> Pairs:
    """The cells with the key in front of their headers."""
    return Pairs((f"{key}.{header}" if key else header, cell) for header, cell in cells)


def as_rates(cells: Pairs, marker: str = "rate") -> Pairs:
    """The cells, marked as rates."""
    return Pairs((f"{header} {marker}", cell) for header, cell in cells)


def are_unmarked_rates(cells: Pairs) -> bool:
    """Whether cells that are called a and e are far too small to be those."""
    small = {
        field
        for header, cell in cells
        for field in fields_of(header) & _LARGEST_RATE.keys()
        if not meaning_of(header).rate
        and (number := number_in(cell)) is not None
        and abs(number) < _LARGEST_RATE[field]
    }
    numbers = (number for _, cell in cells if (number := number_in(cell)) is not None)
    return small == _LARGEST_RATE.keys() or ("e" in small and bool(planet_by_speed(numbers)))


def shared_facts(node: list[Any], is_source: bool) -> Iterator[tuple[str, Any]]:
    """An epoch or frame that is stated once, beside the bodies or in a block such as "meta"."""
    for key, value in node if isinstance(node, Pairs) else ():
        if folded(key) in ("meta", "metadata", "info", "header") and isinstance(value, Pairs):
            yield from shared_facts(value, is_source)
        elif fields_of(key) & _INHERITED and "date" not in folded(key):
            fact = _date_in(value) if isinstance(value, list) else value
            if _is_constant(key, fact) if is_source else "epoch" in folded(key) or fact is value:
                yield key, fact


def _is_constant(key: str, value: Any) -> bool:
    """A program has many variables called jd or frame, and `J2000_EPOCH` only defines J2000."""
    if not isinstance(value, str) or isinstance(value, Name) or "2000" in key:
        return False
    number = number_in(value)
    return bool(value and number != 0) if "epoch" in folded(key) else "equinox" in folded(key)


def _date_in(node: list[Any]) -> Any:
    """Of {"name": "J2026", "jd": 2461041.5}, the most exact part. Else the group, to be refused."""
    parts = [(key, cell) for key, cell in children(node) if not isinstance(cell, list)]
    for key, cell in sorted(parts, key=lambda part: "jd" not in folded(part[0])):
        if "epoch" in fields_of(key) or folded(key) in ("value", "iso", "utc", "tdb"):
            is_modified = "mjd" in folded(key) or any(folded(text_of(c)) == "mjd" for _, c in parts)
            return f"MJD {text_of(cell)}" if is_modified else cell
    named = [cell for key, cell in parts if folded(key) in ("name", "label")]
    return named[0] if len(named) == 1 and len(parts) == 1 else node


def _labelled_parts(key: str, node: Pairs) -> Pairs:
    unit = next((text_of(cell) for name, cell in node if folded(name) in ("unit", "units")), "")
    cells = [(f"{key} {name}", cell) for name, cell in node if name and not isinstance(cell, list)]
    return Pairs(
        (f"{name} ({unit})" if unit and not meaning_of(name).rate else name, cell)
        for name, cell in cells
        if fields_of(name) & fields_of(key)
    )
