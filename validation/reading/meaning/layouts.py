"""Each record's body and columns, and the notes on all that rests on values or on a guess."""

import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from kepler.columns import TABLE_2B

from ...core.bodies import PLANETS, body_key, folded, is_known, is_sun_or_moon, label
from ...core.errors import InputError, did_you_mean
from ...core.wording import listing, quoted
from ...published.fields import ANGLES, RATE
from ..document import Document, Record, Request, number_in, text_of
from ..formats.parts import RECOGNISED
from ..resemblance import planet_of
from ..vocabulary import FIELDS, GUESS, TABLE_FIELDS, VALUES, fields_of, meaning_of
from .assignment import assign, require_mapping_used
from .cells import name_in, parse_date_cell, parse_quantity
from .columns import Column, alternatives, field_label
from .vote import Vote

Layouts = dict[tuple[str, ...], dict[str, Column]]

# A longer file is a catalogue, in which an asteroid may well resemble a planet.
MOST_ROWS_TO_RECOGNISE = 100
# A row whose own numbers deny this many of the voted columns has another order.
SHIFTED_COLUMNS = 2
MOST_LISTED_COLUMNS = 4
_CATALOGUE_HEADERS = ("fullname", "number", "minorplanetnumber", "pdes", "principaldesig")


def lay_out(
    document: Document, records: list[Record], request: Request
) -> tuple[list[str], Layouts]:
    """Each record's name, and columns for each set of headers; in JSON, rows need not agree."""
    examples = {record.headers: record for record in reversed(records)}
    require_mapping_used(request.mapping, examples)
    spellings = (*(h for headers in examples for h in headers), *request.mapping.values())
    has_table_2b = set(TABLE_2B) <= {field for h in spellings for field in fields_of(h)}
    allowed = [field for field in TABLE_FIELDS if has_table_2b or field not in TABLE_2B]
    try:
        naming = {
            headers: name_column(example, request.mapping) for headers, example in examples.items()
        }
        names = _names(records, naming)
        names = _with_planets_recognised(document, records, names, request.bodies or ())
        planets = [
            (body_key(n), r) for n, r in zip(names, records, strict=True) if body_key(n) in PLANETS
        ]
        vote, layouts, used = _vote_of(planets), {}, list[dict[str, Column]]()
        for headers in examples:
            own = [planet for planet in planets if planet[1].headers == headers]
            try:
                columns = assign(headers, request.mapping, allowed, vote)
            except InputError:
                if own or not planets:
                    raise
                columns = assign(headers, {}, ("parent",), Vote({}))  # it blocks no planet
            if len(own) < len(planets) and _is_shifted(columns, own_vote := _vote_of(own)):
                columns = assign(headers, request.mapping, allowed, own_vote)
            layouts[headers] = columns | naming[headers]
            if own or not planets:
                used.append(columns)
    except InputError as error:
        raise InputError(f"{document.path}: {error}") from None
    document.notes += _on_voted_columns(used)
    document.notes += [note for columns in used for note in _on_names(columns, vote)]
    return names, layouts


def missing_fields(
    columns: Collection[str], needed: Iterable[Sequence[str]]
) -> list[Sequence[str]]:
    """The groups of which no column gives any field."""
    return [group for group in needed if not any(field in columns for field in group)]


def describe_missing(
    groups: Sequence[Sequence[str]], columns: Mapping[str, Column], record: Record
) -> str:
    """One sentence on what no column gives, with a --column only if the cell bears it out."""
    used = {column.index for column in columns.values()}
    spare = [
        (h, cell)
        for i, (h, cell) in enumerate(zip(record.headers, record.cells, strict=True))
        if i not in used
    ]
    sentence = f"no column gives {listing(map(_in_words, groups), 'or')}."
    is_planet = any(body_key(text_of(cell)) in PLANETS for cell in record.cells)
    options = [
        f"--column {shlex.quote(f'{header}={field}')}"
        for group in groups
        for header, field in list(_likely_columns(group, spare))[:1]
        # A planet's numbers have had their vote, and did not bear it out.
        if not is_planet or FIELDS[field]["kind"] == "date"
    ]
    if options:
        return f"{sentence} If a column is only spelled otherwise, say so: {' '.join(options)}."
    them = "them" if len(groups) > 1 else "it"
    return f"{sentence} Add {them}, or name {them} with --column HEADER=FIELD."


def _in_words(group: Sequence[str]) -> str:
    first, *others = map(field_label, group)
    if "mean_anomaly" in group:
        return f"the phase ({listing([first, *others], 'or')})"
    return f"{first} (or {others[0]})" if others else first


def _likely_columns(
    group: Sequence[str], spare: list[tuple[str, Any]]
) -> Iterator[tuple[str, str]]:
    for header, cell in spare[:200]:
        for field in group if not fields_of(header) else ():
            spellings = [folded(name) for name in FIELDS[field]["names"] if len(name) > 3]
            if did_you_mean(folded(header)[:60], spellings) and _could_be(field, cell):
                yield header, field


def _could_be(field: str, cell: Any) -> bool:
    with suppress(InputError):
        kind = FIELDS[field]["kind"]
        if kind == "date":
            return (number_in(cell) or 1e5) >= 1e5 and bool(parse_date_cell(cell, None, "."))
        if kind == "text":
            return number_in(cell) is None
        number = parse_quantity(cell, ".").number
        return {"ratio": 0 <= number < 1, "angle": abs(number) <= 360}.get(kind, number > 0)
    return False


def name_column(example: Record, mapping: Mapping[str, str]) -> dict[str, Column]:
    """The column that is called so, or else the first of all, or one with a name that we know."""
    own = {
        key: field
        for key, field in mapping.items()
        if "body" in fields_of(field) or field == "ignore"
    }
    columns = assign(example.headers, own, ("body",), Vote({}))
    if "body" in columns:
        return {"body": columns["body"]}
    used = {index for index, header in enumerate(example.headers) if fields_of(header)}
    for index, text in enumerate(map(text_of, example.cells)):
        is_word = number_in(text) is None and any(map(str.isalpha, text))
        if index not in used and (is_known(text) or (index == 0 and is_word)):
            return {"body": Column(example.headers[index], index, "body")}
    return {}


def catalogue_names(record: Record) -> list[str]:
    """The row's full name, number and designation, where it has columns for those."""
    names = []
    for index in _catalogue_columns(record.headers):
        name = name_in(record.cells[index])
        if name.isdecimal():  # MPC writes "(52)"; a bare `number` only counts the rows
            name = "" if folded(record.headers[index]) == "number" else f"({name})"
        names.append(name)
    return list(filter(None, names))


@lru_cache(maxsize=64)
def _catalogue_columns(headers: tuple[str, ...]) -> list[int]:
    spelled = list(map(folded, headers))
    return [spelled.index(header) for header in _CATALOGUE_HEADERS if header in spelled]


def _names(records: list[Record], naming: Layouts) -> list[str]:
    """The short name, unless it is empty, a moon's or shared: then the catalogue's full one."""
    names = [
        name_in(record.cells[columns["body"].index]) if (columns := naming[record.headers]) else ""
        for record in records
    ]
    counts = Counter(names)
    for index, (name, record) in enumerate(zip(names, records, strict=True)):
        is_poor = not name or counts[name] > 1 or is_sun_or_moon(name)
        if is_poor and (others := catalogue_names(record)):
            is_number = re.fullmatch(r"\(\d+\)", others[0])  # MPC's, whose name stands apart
            names[index] = f"{others[0]} {name}".strip() if is_number else others[0]
    return names


def _with_planets_recognised(
    document: Document, records: list[Record], names: list[str], wanted: Sequence[str]
) -> list[str]:
    """The names, with planets filled in. Their records are marked as recognised.

    A row without a known name is a planet's if it has its numbers, and no other row does.
    """
    recognised = [
        label(name)
        for name, record in zip(names, records, strict=True)
        if RECOGNISED in record.headers and is_known(name)
    ]
    present = {"earth" if body == "emb" else body for body in map(body_key, names)}
    rows: dict[str | None, list[int]] = defaultdict(list)
    for index, record in enumerate(records if len(records) <= MOST_ROWS_TO_RECOGNISE else ()):
        if not is_known(names[index]) and body_key(names[index]) not in wanted:
            numbers = [n for cell in record.cells if (n := _loose_number(cell)) is not None]
            rows[planet_of(numbers)].append(index)
    names = list(names)
    for planet, (index, *rivals) in rows.items():
        if planet and planet not in present and not rivals:
            name, names[index] = names[index], planet
            records[index] = records[index]._replace(recognised_from=(name,))
            recognised.append(f"{quoted(name)} as {label(planet)}" if name else label(planet))
    if recognised:
        document.notes.append(f"Recognised by their numbers: {listing(recognised)}.")
    return names


def _vote_of(planets: Iterable[tuple[str, Record]]) -> Vote:
    numbers: dict[str, dict[str, float]] = defaultdict(dict)
    for body, record in planets:
        for header, cell in zip(record.headers, record.cells, strict=True):
            if not record.problem and (number := _loose_number(cell)) is not None:
                numbers[header].setdefault(body, number)
    return Vote(dict(numbers))


def _loose_number(cell: Any) -> float | None:
    """Good enough to vote with; the cell is read with care once its column is known."""
    if (number := number_in(cell)) is not None or not isinstance(cell, str):
        return number
    try:
        return parse_quantity(cell, "," if "," in cell else ".").number
    except InputError:
        return None


def _is_shifted(columns: Mapping[str, Column], vote: Vote) -> bool:
    voted = [c for c in columns.values() if c.tier == VALUES and not c.field.endswith(RATE)]
    return sum(vote.contradicts(c.header, c.field) for c in voted) >= SHIFTED_COLUMNS


def _on_voted_columns(layouts: Iterable[Mapping[str, Column]]) -> Iterator[str]:
    voted = (c for columns in layouts for c in columns.values() if c.tier == VALUES)
    in_order = sorted(voted, key=lambda column: column.index)
    readings = dict.fromkeys(f"{quoted(c.header)} as {c.field}" for c in in_order)
    if len(readings) > MOST_LISTED_COLUMNS:
        yield (
            f"{len(readings)} columns are read by their values. `kepler tables` shows how, and "
            "--column changes that."
        )
    elif readings:
        yield f"Read by their values: {listing(readings)}. --column changes that."


def _on_names(columns: Mapping[str, Column], vote: Vote) -> Iterator[str]:
    for column in (c for c in columns.values() if not c.field.endswith(RATE)):
        meaning, header = meaning_of(column.header), quoted(column.header)
        claims = [claim for claim in meaning.claims if claim.field in TABLE_FIELDS]
        usual = min(claims).field if claims else column.field
        rivals = [f for f in alternatives(column.field)[:2] if f != column.field and f in ANGLES]
        if column.fit and usual != column.field and column.tier >= GUESS:
            yield (
                f"{header} usually means {field_label(usual)}, but its values are those of "
                f"{column.label}, and it is read so. Check that your code takes it for that too."
            )
        elif (
            not column.fit
            and rivals
            and vote.fit(column.header, rivals[0]).has_majority
            and vote.contradicts(column.header, column.field)
        ):
            yield (
                f"{header} is read as {column.label}, as its name says, but its values look like "
                f"{field_label(rivals[0])}. If they are, give --column "
                f"{shlex.quote(f'{column.header}={rivals[0]}')}."
            )
        elif (
            column.tier == GUESS
            and not column.fit
            and column.field not in ("body", "epoch")
            and len(meaning.stem) > 1
        ):
            yield f"The column {header} is taken for {column.label}; --column changes that."
