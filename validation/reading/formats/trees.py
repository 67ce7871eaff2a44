"""JSON, JSON Lines, TOML and YAML, each parsed to the same tree within the same limits."""

import json
import re
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, cast

from ...core.errors import InputError
from ..cells import Branch, Cell, Lines, Node
from ..limits import (
    DEEPEST_NESTING,
    MOST_SOURCE_BYTES,
    MOST_TABLE_BYTES,
    require_table_size,
    too_deep,
)
from .decoding import TextFile

_SKIPPED_LINE = re.compile(r"\s*(#|//|```|---|%YAML|$)")
_TOML_KEY = re.compile(r"""\s*("[^"]*"|'[^']*'|[^\s=,;:|"'])++\s*=""")
_TOML_TABLE = re.compile(r"\s*\[\[?[^\[\]{},]+\]\]?\s*(#.*)?$")
_YAML_LINE = re.compile(r"\s*(-\s|-$|[^,;\t|:]+:(\s|$))")
_FENCE = re.compile(r"^```.*$", re.MULTILINE)
# Strings are matched first, so that what looks like a comment inside one is kept.
_JSON_EXTRAS = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|//.*|,(?=\s*[\]}])')
_JSON = json.JSONDecoder(object_pairs_hook=Branch, parse_int=float)
_BETWEEN_VALUES = re.compile(r"(?:[\s,]|//.*\n|```.*)*")
_NUMBER = r"[-+]?\d(?:_?\d)*+(?:\.\d(?:_?\d)*+)?(?:[eE][-+]?\d+)?"
_VALUE = re.compile(
    rf""""(?P<quoted>{_NUMBER}|-?\.\d+)"(?!\s*[:=\].])|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'|(?:#|//).*"""
    rf"|(?<![\w.+-])(?<!\d:)(?P<bare>{_NUMBER})(?![\w:.-]| *=)"
)
PIECE = 1_000_000


def is_announced(path: Path) -> bool:
    """Whether the file's name promises one of these languages."""
    return path.suffix.lower() in (".json", ".jsonl", ".toml", ".yaml", ".yml")


def format_of(file: TextFile) -> str | None:
    """By the file's content: "JSON", "JSON Lines", "TOML", "YAML" or None."""
    head = file.head.lstrip("\n").split("\n")[:400]
    lines = [line[:300] for line in head if not _SKIPPED_LINE.match(line)]
    return _language(lines) if lines else None


def is_stream(file: TextFile, format_name: str) -> bool:
    """Whether it is to be read a value at a time: JSON Lines, or one vast array."""
    is_vast = format_name == "JSON" and file.size > MOST_TABLE_BYTES
    return format_name == "JSON Lines" or (is_vast and not re.match(r"[^\[]*\{", file.head))


def parse(file: TextFile, format_name: str) -> Branch:
    """The whole tree. It is empty if the file is a single value."""
    require_table_size(file.path, file.size, "For positions, use CSV or JSON Lines.")
    text = _FENCE.sub("", file.text()).replace("\u00a0", " ")
    try:
        tree = {"JSON": _parse_json, "TOML": _parse_toml, "YAML": _parse_yaml}[format_name](
            file, text
        )
    except RecursionError:
        raise too_deep(file.path) from None
    return node if isinstance(node := _as_node(file.path, tree), Branch) else Branch()


def _as_node(path: Path, value: Any, depth: int = 1) -> Node:
    """What a parser gave, with its lists and mappings as branches."""
    if not isinstance(value, list | dict):
        return cast(Node, value)
    if depth > DEEPEST_NESTING:
        raise too_deep(path)
    pairs = value.items() if isinstance(value, dict) else value
    items = Branch.of(value) if type(value) is list else pairs
    return Branch(
        [(k, _as_node(path, v, depth + 1) if isinstance(v, list | dict) else v) for k, v in items]
    )


def _language(lines: list[str]) -> str | None:
    first = lines[0].strip()
    assignments = sum(bool(_TOML_KEY.match(line)) for line in lines)
    if assignments and (_TOML_TABLE.match(first) or _TOML_KEY.match(first)) and first[:4] != "sep=":
        others = sum(line.lstrip()[0] in "[]{}" or line[0].isspace() for line in lines)
        if assignments + others > len(lines) / 2:
            return "TOML"
    if re.match(r"\{|\[\s*([\[{\"\]\d]|$)", first):
        one_a_line = first[0] == "{" and len(lines) > 1 and lines[1].startswith("{")
        one_a_line = one_a_line and not first.endswith(("[", "{", ":"))
        return "JSON Lines" if one_a_line else "JSON"
    return (
        "YAML" if sum(bool(_YAML_LINE.match(line)) for line in lines) > 0.7 * len(lines) else None
    )


def _parse_json(file: TextFile, text: str) -> Any:
    def parse(text: str, number: Callable[[str], Any]) -> Any:
        decoder = json.JSONDecoder(object_pairs_hook=Branch, parse_int=float, parse_float=number)
        try:
            return decoder.decode(text)
        except json.JSONDecodeError:
            return decoder.decode(_JSON_EXTRAS.sub(lambda match: match[1] or "", text))

    try:
        return _with_places(file, text, parse)
    except json.JSONDecodeError as error:
        raise _syntax(
            file, "JSON", f"line {error.lineno}, column {error.colno}: {error.msg}"
        ) from None


def _with_places(
    file: TextFile, text: str, parse: Callable[[str, Callable[[str], Any]], Any]
) -> Any:
    """Neither parser tells where a number stands, so each is swapped for its index, and back."""
    tree = parse(text, float)  # first as it is, for the sake of its messages
    if file.size > MOST_SOURCE_BYTES:
        return tree
    lines, cells = Lines(file.path, text), list[Cell]()

    def swap(match: re.Match[str]) -> str:
        if match["bare"]:
            cells.append(Cell(match[0], lines, match.start(), float(match[0])))
        elif match["quoted"]:
            cells.append(Cell(match["quoted"], lines, match.start("quoted")))
        else:
            return match[0]
        return f"{len(cells) - 1}.5e0"

    def cell(token: str) -> Any:
        return cells[int(token[:-4])] if token.endswith(".5e0") else float(token)

    try:
        return parse(_VALUE.sub(swap, text), cell)
    except (ValueError, IndexError):  # a number in an odd place, such as a key
        return tree


def stream(file: TextFile, format_name: str) -> Iterator[Node]:
    """The values of JSON Lines, or of one vast array, without holding them all."""
    pieces, count = file.pieces(PIECE), 0
    text, at, ended = next(pieces), 0, False
    if format_name == "JSON":
        at = text.index("[") + 1
    while True:
        if not ended and len(text) - at < PIECE // 2:
            more = next(pieces, "")
            text, at, ended = text[at:] + more, 0, not more
        at = gap.end() if (gap := _BETWEEN_VALUES.match(text, at)) else at
        if (at == len(text) and ended and format_name != "JSON") or text[at : at + 1] == "]":
            return
        try:
            value, at = _JSON.raw_decode(text, at)
        except json.JSONDecodeError as error:
            raise _syntax(file, format_name, f"entry {count + 1}: {error.msg}") from None
        except RecursionError:
            raise too_deep(file.path) from None
        count += 1
        yield _as_node(file.path, value)


def _parse_toml(file: TextFile, text: str) -> Any:
    if re.search(rf"(?m)^[ \t\[]*+(?:[^.=#\n]*+\.){{{DEEPEST_NESTING}}}[\w.\"' -]*+[=\]]", text):
        raise too_deep(file.path)  # long dotted keys cost tomllib quadratic time
    try:
        return _with_places(
            file, text, lambda text, number: tomllib.loads(text, parse_float=number)
        )
    except ValueError as error:
        raise _syntax(file, "TOML", str(error)) from None


def _parse_yaml(file: TextFile, text: str) -> Any:
    """From the parser's events: scalars stay text, no tag runs, and repeated keys are kept."""
    import yaml

    stack: list[tuple[list[Any], str | None, int]] = [([], None, 0)]
    anchors: dict[str | None, tuple[Any, int]] = {}
    size = 0
    lines = Lines(file.path, text)
    node: Any
    try:
        for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append(([], event.anchor, size))
                if len(stack) > DEEPEST_NESTING + 1:
                    raise too_deep(file.path)
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                node, anchor, before = stack.pop()
                node = _merged(node) if isinstance(event, yaml.MappingEndEvent) else node
                size += 2
                anchors[anchor] = (node, size - before)
            elif isinstance(event, yaml.ScalarEvent):
                node = None if event.value in ("~", "null") else _yaml_cell(event, lines)
                size += len(event.value) + 1
                anchors[event.anchor] = (node, len(event.value) + 1)
            elif isinstance(event, yaml.AliasEvent):
                if event.anchor not in anchors:
                    raise _syntax(file, "YAML", f"*{event.anchor} refers to nothing before it")
                node, expanded = anchors[event.anchor]
                size += 10 * expanded  # a copy takes far more room than its letters
                require_table_size(file.path, size, "Write it out without aliases.")
            else:
                continue
            stack[-1][0].append(node)
    except yaml.YAMLError as error:
        if "nesting depth" in str(error):  # libyaml looks ahead, and may meet its own limit first
            raise too_deep(file.path) from None
        raise _syntax(
            file, "YAML", re.sub(r'\s+in "[^"]*",', " at", str(error)).replace("\n", "; ")
        ) from None
    documents = stack[0][0]
    return documents[0] if len(documents) == 1 else documents


def _yaml_cell(event: Any, lines: Lines) -> Cell | str:
    offset = lines.text.find(event.value, event.start_mark.index, event.end_mark.index)
    return Cell(event.value, lines, offset) if offset >= 0 else str(event.value)


def _merged(items: list[Any]) -> Branch:
    """A mapping from alternating keys and values, with what its "<<" keys bring in."""
    pairs = [
        (str(key) if isinstance(key, Cell | str) else "", value)
        for key, value in zip(items[::2], items[1::2], strict=True)
    ]
    own = Branch(pair for pair in pairs if pair[0] != "<<")
    for source in (value for key, value in pairs if key == "<<" and isinstance(value, list)):
        for inherited in [source] if isinstance(source, Branch) else source:
            keys = {key for key, _ in own}
            own += [p for p in inherited if p[0] not in keys] if type(inherited) is Branch else []
    return own


def _syntax(file: TextFile, format_name: str, detail: str) -> InputError:
    remedy = "Correct it there."
    if not is_announced(file.path):
        remedy += f" If it is not meant as {format_name}, no table of elements was found in it."
    return InputError(f"{file.path} looks like {format_name} but is not valid: {detail}. {remedy}")
