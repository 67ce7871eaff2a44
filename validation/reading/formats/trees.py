"""JSON, JSON Lines, TOML and YAML, each parsed by its own library to the same kind of tree."""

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
_BETWEEN_VALUES = re.compile(r"(?:[\s,]|//.*\n|```.*)*")
_NUMBER = r"[-+]?\d(?:_?\d)*+(?:\.\d(?:_?\d)*+)?(?:[eE][-+]?\d+)?"
_VALUE = re.compile(
    rf""""(?P<quoted>{_NUMBER}|-?\.\d+)"(?!\s*[:=\].])|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'|(?:#|//).*"""
    rf"|(?<![\w.+-])(?<!\d:)(?P<bare>{_NUMBER})(?![\w:.-]| *=)"
)
#: A stream is read so many characters at a time.
PIECE = 1_000_000
# A value that a YAML alias repeats takes about so much memory.
BYTES_A_VALUE = 50


class DamagedFileError(InputError):
    """The file is of a format that we know, but no program could load it."""


def is_announced(path: Path) -> bool:
    """Whether the file's name promises one of these languages."""
    return path.suffix.lower() in (".json", ".jsonl", ".toml", ".yaml", ".yml")


def format_of(file: TextFile) -> str | None:
    """Tell from the file's first lines whether it is "JSON", "JSON Lines", "TOML" or "YAML"."""
    head = file.head.lstrip("\n").split("\n")[:400]
    if not (lines := [line[:300] for line in head if not _SKIPPED_LINE.match(line)]):
        return None
    first = lines[0].strip()
    assignments = sum(bool(_TOML_KEY.match(line)) for line in lines)
    if assignments and (_TOML_TABLE.match(first) or _TOML_KEY.match(first)) and first[:4] != "sep=":
        others = sum(line.lstrip()[0] in "[]{}" or line[0].isspace() for line in lines)
        if assignments + others > len(lines) / 2:
            return "TOML"
    if re.match(r"\{|\[\s*([\[{\"\]\d]|$)", first):
        one_a_line = first[0] == "{" and len(lines) > 1 and lines[1].startswith("{")
        return "JSON Lines" if one_a_line and not first.endswith(("[", "{", ":")) else "JSON"
    is_yaml = sum(bool(_YAML_LINE.match(line)) for line in lines) > 0.7 * len(lines)
    return "YAML" if is_yaml else None


def is_stream(file: TextFile, format_name: str) -> bool:
    """Whether it is to be read a value at a time: JSON Lines, or one vast array."""
    is_vast = format_name == "JSON" and file.size > MOST_TABLE_BYTES
    return format_name == "JSON Lines" or (is_vast and not re.match(r"[^\[]*\{", file.head))


def parse(file: TextFile, format_name: str) -> Branch:
    """Parse the whole file. The tree is empty if the file is a single value."""
    require_table_size(file.path, file.size, "For positions, use CSV or JSON Lines.")
    lines = Lines(file.path, _FENCE.sub("", file.text()).replace("\u00a0", " "))
    try:
        tree = {"JSON": _parse_json, "TOML": _parse_toml, "YAML": _parse_yaml}[format_name](lines)
    except RecursionError:
        raise too_deep(file.path) from None
    except InputError:
        raise
    except ValueError as error:
        raise _not_valid(file, format_name, str(error)) from None
    return node if isinstance(node := as_node(file.path, tree), Branch) else Branch()


def stream(file: TextFile, format_name: str) -> Iterator[Any]:
    """Yield the values of JSON Lines, or of one vast array, without holding them all."""
    decoder, count = json.JSONDecoder(parse_int=float), 0
    with file.open() as opened:
        text = opened.read(PIECE)
        at = text.index("[") + 1 if format_name == "JSON" else 0
        while True:
            if len(text) - at < PIECE // 2 and (more := opened.read(PIECE)):
                text, at = text[at:] + more, 0
            at = gap.end() if (gap := _BETWEEN_VALUES.match(text, at)) else at
            if text[at : at + 1] == ("]" if format_name == "JSON" else ""):
                return
            try:
                value, at = decoder.raw_decode(text, at)
            except json.JSONDecodeError as error:
                raise _not_valid(file, format_name, f"entry {count + 1}: {error.msg}") from None
            except RecursionError:
                raise too_deep(file.path) from None
            count += 1
            yield value


def as_node(path: Path, value: Any, depth: int = 1) -> Node:
    """Turn the lists and mappings that a parser gave into branches."""
    if not isinstance(value, list | dict):
        return cast(Node, value)
    if depth > DEEPEST_NESTING:
        raise too_deep(path)
    pairs = value.items() if isinstance(value, dict) else value
    items = Branch.of(value) if type(value) is list else pairs
    return Branch([(key, as_node(path, item, depth + 1)) for key, item in items])


def _parse_json(lines: Lines) -> Any:
    """Parse JSON, which may have comments and a last comma. Repeated keys are kept."""

    def parse(text: str, number: Callable[[str], Any]) -> Any:
        text = _JSON_EXTRAS.sub(lambda extra: extra[1] or " " * len(extra[0]), text)
        return json.loads(text, object_pairs_hook=Branch, parse_int=float, parse_float=number)

    return _with_places(lines, parse)


def _parse_toml(lines: Lines) -> Any:
    if re.search(
        rf"(?m)^[ \t\[]*+(?:[^.=#\n]*+\.){{{DEEPEST_NESTING}}}[\w.\"' -]*+[=\]]", lines.text
    ):
        raise too_deep(lines.path)  # long dotted keys cost tomllib quadratic time
    return _with_places(lines, lambda text, number: tomllib.loads(text, parse_float=number))


def _with_places(lines: Lines, parse: Callable[[str, Callable[[str], Any]], Any]) -> Any:
    """Parse a text so that its numbers become cells with places.

    Neither parser tells where a number stands, so each is swapped for its index, and back.
    """
    tree = parse(lines.text, float)  # first as it is, for the sake of its messages
    if len(lines.text) > MOST_SOURCE_BYTES:
        return tree
    cells = list[Cell]()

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
        return parse(_VALUE.sub(swap, lines.text), cell)
    except (ValueError, IndexError):  # a number in an odd place, such as a key
        return tree


def _parse_yaml(lines: Lines) -> Any:
    """Parse YAML to its nodes, so that no tag runs, scalars stay text and keys may repeat."""
    import yaml

    loader, count, depth = getattr(yaml, "CSafeLoader", yaml.SafeLoader), 0, 0
    seen: set[int] = set()

    def converted(node: yaml.Node) -> Any:
        nonlocal count
        count += id(node) in seen  # an alias brings the same node again
        seen.add(id(node))
        require_table_size(lines.path, BYTES_A_VALUE * count, "Leave out its aliases.")
        if isinstance(node, yaml.SequenceNode):
            return [converted(item) for item in node.value]
        if isinstance(node, yaml.MappingNode):
            return _merged([(str(key.value), converted(item)) for key, item in node.value])
        at = lines.text.find(node.value, node.start_mark.index, node.end_mark.index)
        return (
            None if node.tag.endswith(":null") else Cell(node.value, lines if at >= 0 else None, at)
        )

    try:
        for event in yaml.parse(lines.text, loader):  # the composer in C has no limit of its own
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > DEEPEST_NESTING:
                raise RecursionError
        nodes = list(yaml.compose_all(lines.text, loader))  # all alive, so that no id is reused
        documents = list(map(converted, nodes))
    except yaml.YAMLError as error:
        raise ValueError(re.sub(r'\s+in "[^"]*",', " at", str(error)).replace("\n", "; ")) from None
    return documents[0] if len(documents) == 1 else documents


def _merged(pairs: list[tuple[str, Any]]) -> Branch:
    """A YAML mapping, with the keys that its "<<" brings in and that it lacks itself."""
    own = Branch(pair for pair in pairs if pair[0] != "<<")
    for source in (value for key, value in pairs if key == "<<"):
        for inherited in source if type(source) is list else [source]:
            keys = {key for key, _ in own}
            own += [p for p in inherited if p[0] not in keys] if type(inherited) is Branch else []
    return own


def _not_valid(file: TextFile, format_name: str, detail: str) -> InputError:
    remedy = "Correct it there."
    kind = DamagedFileError if is_announced(file.path) else InputError
    if not is_announced(file.path):
        remedy += f" If it is not meant as {format_name}, no table of elements was found in it."
    return kind(f"{file.path} looks like {format_name} but is not valid: {detail}. {remedy}")
