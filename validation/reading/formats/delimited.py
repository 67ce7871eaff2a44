"""Tables as text: CSV with any separator, Markdown, or columns lined up with spaces."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import zip_longest
from pathlib import Path

from ...core.errors import InputError
from ..cells import Lines, Node
from .decoding import TextFile

SEPARATORS = {"CSV": ",", "CSV with semicolons": ";", "TSV": "\t"}
_COMMENT = re.compile(r'\s*"?(?:#(?![,;\t]| *\|)|//|%|!)\s*')
_NO_DATA = re.compile(r'[-=+|:_*~,;"\s\x1a\x00─-╿]*$|\s*(?:```|~~~|sep=.\s*$)')
_RULE = re.compile(r"^[-=]+(?: [-=]+){3,}$", re.MULTILINE)
_NUMBER = re.compile(r"[-+−]?[.,]?\d[-+\d.,eE]*°?")

#: A line's number, and its cells.
Row = tuple[int, Sequence[Node]]
NumberedLines = Iterable[tuple[int, str]]
Splitter = Callable[[NumberedLines], Iterator[Row]]


def splitters_for(file: TextFile) -> dict[str, Splitter]:
    """Every way in which its lines might be cut into cells, by name, the likelier ones first."""
    splitters: dict[str, Splitter] = {
        **{
            format_name: partial(_split_csv, file.path, mark)
            for format_name, mark in SEPARATORS.items()
        },
        "Markdown": _split_markdown,
    }
    if re.search(r"\d; ", file.head):
        splitters["text with semicolons"] = _split_at_semicolons_too
    splitters["aligned text"] = _split_wide_gaps
    if '"' in file.head:
        splitters["text with quoted cells"] = partial(_split_csv, file.path, " ")
    splitters["text"] = _split_words
    if rule := _RULE.search(file.head[:10_000]):
        splitters["ruled text"] = partial(_split_at_rule, rule[0])
    return splitters


def comments_in(lines: NumberedLines) -> dict[int, str]:
    """By line number, without their marks."""
    return {n: line[mark.end() :] for n, line in lines if (mark := _COMMENT.match(line))}


def with_places(file: TextFile, rows: Iterable[Row]) -> Iterator[Row]:
    """The rows, with cells that know where they stand."""
    lines = file.text().split("\n")
    for number, cells in rows:
        yield number, Lines(file.path, lines[number - 1], number).find(map(str, cells))


def ecsv_units(file: TextFile) -> dict[str, str]:
    """By column, the units that ECSV states above the header. Its `meta` may repeat them."""
    heading = "\n".join(line for line in file.head.split("\n") if line.startswith("#"))
    columns = re.split(r"\n# (?:meta|schema):", heading)[0] if heading[:7] == "# %ECSV" else ""
    units = {}
    for column in re.split(r"\n# *- ", columns):
        name, unit = (re.search(rf"\b{key}: '?([^,'}}\n]*)", column) for key in ("name", "unit"))
        if name and unit:
            units[name[1]] = unit[1]
    return units


def data_lines(lines: NumberedLines, commented_header: int | None) -> Iterator[tuple[int, str]]:
    """Without comments and rules. One comment, by its line number, may be the header."""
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


def _split_at_semicolons_too(lines: NumberedLines) -> Iterator[Row]:
    return ((number, re.findall(r"[^\s;]+", line)) for number, line in lines)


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
