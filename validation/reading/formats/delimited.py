"""Tables as text: CSV with any separator, Markdown, or columns lined up with spaces."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...core.files import signature
from ..document import MOST_SOURCE_BYTES, STORED_KEYS, Document, Lines
from . import grid
from .decoding import TextFile
from .grid import Row

SEPARATORS = {"CSV": ",", "CSV with semicolons": ";", "TSV": "\t"}
_COMMENT = re.compile(r'\s*"?(?:#(?![,;\t]| *\|)|//|%|!)\s*')
_NO_DATA = re.compile(r'[-=+|:_*~,;"\s\x1a\x00─-╿]*$|\s*(?:```|~~~|sep=.\s*$)')
_RULE = re.compile(r"^[-=]+(?: [-=]+){3,}$", re.MULTILINE)
_NUMBER = re.compile(r"[-+−]?[.,]?\d[-+\d.,eE]*°?")

NumberedLines = Iterable[tuple[int, str]]
Splitter = Callable[[NumberedLines], Iterator[Row]]


def read(file: TextFile, mapping: Mapping[str, str]) -> Document:
    """Split the lines in whichever way shows the best header."""
    head = list(islice(enumerate(file.head.split("\n"), 1), 2 * grid.HEAD_ROWS))
    comments = {n: line[mark.end() :] for n, line in head if (mark := _COMMENT.match(line))}
    splitters: dict[str, Splitter] = {
        **{form: partial(_split_csv, file.path, mark) for form, mark in SEPARATORS.items()},
        "Markdown": _split_markdown,
        "aligned text": _split_wide_gaps,
        "text": _split_words,
    }
    if '"' in file.head:
        splitters["text with quoted cells"] = partial(_split_csv, file.path, " ")
    if rule := _RULE.search(file.head[:10_000]):
        splitters = {**splitters, "ruled text": partial(_split_at_rule, rule[0])}

    def quality(way: tuple[str, int | None]) -> tuple[int, float]:
        with suppress(InputError):
            rows = splitters[way[0]](_data_lines(head, way[1]))
            return grid.find_layout(list(islice(rows, grid.HEAD_ROWS)), mapping)[:2]
        return (-1, 0.0)

    # The header itself may be commented out, as NumPy's savetxt does.
    first_data = next((number for number, _ in _data_lines(head, None)), 0)
    last_comment = max((number for number in comments if number < first_data), default=None)
    ways: list[tuple[str, int | None]] = [(form, None) for form in splitters]
    way = max(ways, key=quality)
    if last_comment and quality(way)[0] < grid.FEWEST_FIELDS:
        commented = max(((form, last_comment) for form in splitters), key=quality)
        way = commented if quality(commented)[0] >= grid.FEWEST_FIELDS else way
    rows = splitters[way[0]](_data_lines(enumerate(file.lines(), 1), way[1]))
    if file.size <= MOST_SOURCE_BYTES and not re.search(r"(?i)\bx\w*\W+y\w*\W+z", file.head[:2000]):
        rows = _located(file, rows)
    if file.head.startswith("# %ECSV"):
        rows = _with_ecsv_units(file, rows)
    document = grid.read(file.path, way[0], rows, mapping)
    if document.form in SEPARATORS and file.encoding.startswith("utf-8"):
        document.separator = SEPARATORS[document.form]
    document.remarks += comments.values()
    document.stored = _stored(list(comments.values()))
    return document


def _located(file: TextFile, rows: Iterable[Row]) -> Iterator[Row]:
    lines = file.text().split("\n")
    for number, cells in rows:
        yield number, Lines(file.path, lines[number - 1], number).find(cells)


def _data_lines(lines: NumberedLines, commented_header: int | None) -> Iterator[tuple[int, str]]:
    for number, line in lines:
        if line[:1].isalnum() and not line.startswith("sep="):  # the common case, kept quick
            yield number, line
        elif mark := _COMMENT.match(line):
            if number == commented_header:
                yield number, line[mark.end() :]
        elif not _NO_DATA.match(line):
            yield number, line


def _split_csv(path: Path, separator: str, lines: NumberedLines) -> Iterator[Row]:
    numbers: list[int] = []

    def remember() -> Iterator[str]:
        for number, line in lines:
            numbers.append(number)
            yield line.strip(" \n") + "\n" if separator == " " else line

    try:
        for cells in csv.reader(remember(), delimiter=separator, skipinitialspace=True):
            if len(numbers) > 1 and any(
                cell.count(separator) > 3 and "\n" in cell for cell in cells
            ):
                raise csv.Error
            yield numbers[0], cells
            numbers.clear()
    except csv.Error:
        raise InputError(
            f"{path}, line {numbers[0]}: a cell runs on without end. Close its quotation mark."
        ) from None


def _split_markdown(lines: NumberedLines) -> Iterator[Row]:
    for number, line in lines:
        cells = re.split(r"(?<!\\)[|│┃]", re.sub(r"^[|│┃]|(?<!\\)[|│┃]$", "", line.strip()))
        cells = [re.sub(r"^([*_`]{1,2})(.+)\1$", r"\2", cell.strip()) for cell in cells]
        yield number, [cell.replace("\\|", "|") for cell in cells]


def _split_at_rule(rule: str, lines: NumberedLines) -> Iterator[Row]:
    """As astropy prints: each run of dashes is as wide as its column."""
    starts = [0, *(run.start() for run in re.finditer(r"(?<=[-=] )[-=]", rule))]
    for number, line in lines:
        yield number, [line[start:end].strip() for start, end in zip_longest(starts, starts[1:])]


def _with_ecsv_units(file: TextFile, rows: Iterator[Row]) -> Iterator[Row]:
    """ECSV states its columns' units in the comments above the header."""
    heading = "\n".join(line for line in file.head.split("\n") if line.startswith("#"))
    units = {}
    for column in re.split(r"\n# *- ", heading):
        name, unit = (re.search(rf"\b{key}: '?([^,'}}\n]*)", column) for key in ("name", "unit"))
        if name and unit:
            units[name[1]] = unit[1]
    for number, headers in islice(rows, 1):
        yield number, [grid.with_unit(header, units.get(header, "")) for header in headers]
    yield from rows


def _split_wide_gaps(lines: NumberedLines) -> Iterator[Row]:
    return ((number, re.split(r"\s{2,}|\t", line.strip())) for number, line in lines)


def _split_words(lines: NumberedLines) -> Iterator[Row]:
    """At every space, but "a (au)" and a name such as "EM Bary" stay whole."""
    for number, line in lines:
        cells = re.findall(r"\S+(?: [(\[][^()\[\]]{1,30}[)\]])?", line)
        numbers = [index for index, cell in enumerate(cells) if index and _NUMBER.fullmatch(cell)]
        if numbers and numbers[0] <= 3 and len(numbers) > 3:
            dated = (i for i, cell in enumerate(cells[: numbers[0]]) if i and cell[0].isdigit())
            name_end = next(dated, numbers[0])
            cells[:name_end] = [" ".join(cells[:name_end])]
        yield number, cells


def _stored(comments: list[str]) -> dict[str, Any]:
    """What our own CSV says of itself, in comments of the form "key: JSON"."""
    stored = {}
    if any(signature("table") in comment for comment in comments):
        for comment in comments:
            key, _, value = comment.partition(": ")
            if key in STORED_KEYS:
                with suppress(ValueError, RecursionError):
                    stored[key] = json.loads(value.rstrip(",;\t "))
    return stored
