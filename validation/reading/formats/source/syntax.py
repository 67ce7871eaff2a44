"""Tokens to a tree of keys and values, by what all languages share: brackets, = and indentation."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ....core.bodies import body_in
from ...document import DEEPEST_NESTING, Cell, Name, Pairs, Polynomial, is_number
from .arithmetic import number_cell
from .expressions import Atom, Expressions, Group, as_value
from .tokens import Token

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ASSIGNMENTS = ("=", ":=", "<-", "=>", ":")
_CASES = ("case", "when")
_BRANCHES = (*_CASES, "if", "elif", "elseif", "elsif", "else")
_CARRY_ON = ("+", "-", "*", "/", "=", "=>", ".")
_FILLERS = ("new", "return", "const", "let", "var", "export", "default", "to", "as")
_DECLARATIONS = {"public", "private", "protected", "static", "final", "class", "void"}
_DECLARATIONS |= {"double", "float", "int", "char"}
# A scope in which this many keys come round again holds one body after another.
REPEATED_KEYS = 3
LONGEST_LABEL = 200


@dataclass
class _Item:
    """A statement or an argument. A label, such as `case MARS:`, gets its value later."""

    path: list[str]
    value: Any
    #: The column at which it begins a line, or None if it does not.
    indent: int | None
    is_label: bool = False


def parse(tokens: Sequence[Token]) -> Any:
    """The tree of a whole file. Brackets that do not match do no harm beyond themselves."""
    stack: list[tuple[Token | None, list[Atom]]] = [(None, [])]
    constants: dict[str, Any] = {}

    def close() -> None:
        opener, atoms = stack.pop()
        if opener and len(stack) < DEEPEST_NESTING:
            stack[-1][1].append(_group(opener, atoms, constants))

    for token in tokens:
        if token.kind == "sign" and token.text in _CLOSERS:
            stack.append((token, []))
        elif token.kind == "sign" and token.text in _CLOSERS.values():
            if len(stack) > 1:
                close()
        else:
            stack[-1][1].append(token)
    while len(stack) > 1:
        close()
    tree = _scope(stack[0][1], "", constants)
    _resolve(tree, constants)
    return tree


def _group(opener: Token, atoms: list[Atom], constants: dict[str, Any]) -> Group:
    terms = None
    inner = [atom for atom in atoms if atom.kind != "newline"]
    if opener.text == "(" and not any(_is_sign(atom, ",", *_ASSIGNMENTS) for atom in inner):
        values = Expressions(inner).all()
        terms = values[0] if len(values) == 1 and isinstance(values[0], tuple) else None
    value = _scope(atoms, opener.text, constants)
    return Group(opener.text, opener.start, opener.lines, value, terms, _words(inner))


def _scope(atoms: list[Atom], bracket: str, constants: dict[str, Any]) -> Any:
    rows = [
        [item for part, indent in line for item in _items(part, indent)]
        for line in _lines(atoms, not bracket)
    ]
    if len(rows) > 1 and bracket != "(" and sum(map(_is_row_of_numbers, rows)) > 1:
        rows = [[_as_row(row)] if _is_row_of_numbers(row) else row for row in rows]
    items = [item for row in rows for item in row]
    for item in items:
        if bracket != "(" and len(item.path) == 1 and isinstance(item.value, Cell):
            # A name that is given twice is a variable, or a key of several bodies.
            constants[item.path[0]] = None if item.path[0] in constants else item.value
    return _branch(_nested(items, 0))


def _lines(atoms: list[Atom], at_top: bool) -> Iterator[list[tuple[list[Atom], int | None]]]:
    """Lines, each cut at its commas. One that ends in a comma or an operator runs on."""
    line: list[tuple[list[Atom], int | None]] = []
    part: list[Atom] = []
    indent: int | None = None
    fresh, comma = at_top, False
    for index, atom in enumerate(atoms):
        is_newline = atom.kind == "newline"
        if is_newline and part and _runs_on(part, atoms[index + 1 : index + 2]):
            continue
        if part and (is_newline or _is_sign(atom, ",", ";") or _begins_key(atoms, index)):
            line.append((part, indent))
            part = []
        if line and ((is_newline and not comma) or _is_sign(atom, ";")):
            yield line
            line = []
        if is_newline:
            fresh = True
        elif not (comma := _is_sign(atom, ",")) and not _is_sign(atom, ";"):
            if not part:
                indent = atom.lines.place(atom.start).column if fresh else None
            part.append(atom)
            fresh = False
    if part or line:
        yield [*line, (part, indent)] if part else line


def _begins_key(atoms: list[Atom], index: int) -> bool:
    """Keys need no comma before them in EDN's `:a 1.52`, or in `a: 1.52 e: 0.09`."""
    if atoms[index].kind != "word":
        return atoms[index].kind == "key"
    following = atoms[index + 1 : index + 2]
    return atoms[index - 1].kind == "number" and any(_is_sign(a, ":", "=") for a in following)


def _runs_on(part: list[Atom], following: Sequence[Atom]) -> bool:
    if not following:
        return False
    after, last = following[0], part[-1]
    if isinstance(after, Group):  # a brace on a line of its own belongs to the line above
        return after.text != "(" and (
            _is_sign(last, ":", "=") or (after.text == "{" and not _ends_in_data(part))
        )
    if _is_sign(last, *_CARRY_ON):
        return last.text != "=" or after.kind != "word" or after.text == "new"
    detached = after.lines.text[after.end : after.end + 1] == " "
    return _is_sign(after, ".") or (_is_sign(after, "+", "-", "*", "/") and detached)


def _ends_in_data(part: list[Atom]) -> bool:
    is_assigned = len(part) > 1 and _is_sign(part[-2], "=") and part[-1].kind != "word"
    return is_assigned or part[-1].kind == "number" or part[-1].text == "{"


def _items(atoms: list[Atom], indent: int | None) -> Iterator[_Item]:
    if len(atoms) == 1 and isinstance(atoms[0], Token) and atoms[0].kind == "number":
        yield _Item([], number_cell(atoms[0]), indent)  # the bulk of a file of data, kept quick
        return
    if len(atoms) > 2 and (atoms[0].text, atoms[1].text) == ("#", "define"):
        yield _Item([atoms[2].text], _value(atoms[3:]), indent)
        return
    if atoms[0].text in _CASES and atoms[0].kind == "word":
        end = next((i for i, a in enumerate(atoms) if _is_sign(a, ":", "->", "=>")), len(atoms))
        yield _Item([_words(atoms[:end])], None, indent, is_label=True)
        if not (atoms := atoms[end + 1 :]):
            return
        indent = None
    if atoms[0].kind == "key":
        yield _Item([atoms[0].text], _value(atoms[1:]), indent)
        return
    signs = {a.text: i for i, a in reversed(list(enumerate(atoms))) if _is_sign(a, *_ASSIGNMENTS)}
    cut = next((signs[sign] for sign in _ASSIGNMENTS if sign in signs), None)
    if cut == len(atoms) - 1:
        yield _Item([_words(atoms)], None, indent, is_label=True)
    elif cut and atoms[0].text not in _BRANCHES:
        target = atoms[: min(cut, signs.get(":") or cut)]  # without a type, as in `a: f64 = 1.5`
        yield _Item(_path(target), _value(atoms[cut + 1 :]), indent)
    else:
        yield from _unassigned(atoms, indent)


def _unassigned(atoms: list[Atom], indent: int | None) -> Iterator[_Item]:
    """A block with what leads to it, a label, a call, `Period 87.969`, or plain values."""
    first, last = atoms[0], atoms[-1]
    opener = first.text if first.kind == "word" else ""
    blocks = [i for i, atom in enumerate(atoms) if isinstance(atom, Group) and atom.text == "{"]
    if blocks and blocks[0] and opener != "new" and (opener in _BRANCHES or len(blocks) == 1):
        for start, end in zip([-1, *blocks], blocks, strict=False):
            lead = atoms[start + 1 : end]
            if returned := _returned(lead, atoms[end]):
                yield _Item([lead[-2].text], returned, indent)
            else:
                yield _Item([_words(lead)], _block(lead, atoms[end]), indent)
    elif len(atoms) == 1 and indent == 1 and _is_section_heading(first):
        yield _Item([f"[{_words(atoms)}"], None, indent, is_label=True)
    elif opener in (*_BRANCHES, "function", "def", "subroutine"):
        yield _Item([_words(atoms)], None, indent, is_label=True)
    elif opener and isinstance(last, Group) and (callee := _telling_callee(atoms, last)):
        yield _Item(callee, _value(atoms), indent)
    else:
        values = _values(atoms)
        if len(values) == 2 and _is_key_of(*values):
            yield _Item([values[0]], values[1], indent)
        else:
            yield _Item([], values[0] if values else None, indent)
            yield from (_Item([], value, None) for value in values[1:])


def _is_section_heading(atom: Atom) -> bool:
    return isinstance(atom, Group) and atom.text == "[" and len(atom.value) < 3 and bool(atom.words)


def _is_key_of(first: Any, second: Any) -> bool:
    is_text = isinstance(first, Cell) and not is_number(first)
    return isinstance(first, Name) or (is_text and isinstance(second, list))


def _telling_callee(atoms: list[Atom], call: Group) -> list[str]:
    """The keys in `mars.setAxis(1.52)` or `MARS(1.52, ...)`; none for `radians(7.0)`."""
    names = [atom.text for atom in atoms if atom.kind == "word" and atom.text not in _FILLERS]
    if call.terms:
        return names[-2:] if names and names[-1].lower().startswith(("set", "with")) else []
    return [" ".join(names)] if body_in(" ".join(names)) else []


def _returned(lead: list[Atom], block: Any) -> Polynomial | None:
    """The value in which a function such as `MarsEccentricity(jd)` ends."""
    if len(lead) < 2 or lead[-1].text != "(" or not body_in(lead[-2].text) or not block.value:
        return None
    key, last = block.value[-1] if isinstance(block.value, Pairs) else ("", block.value[-1])
    value = Polynomial([last]) if is_number(last) else last
    return value if not key and isinstance(value, Polynomial) else None


def _block(lead: list[Atom], block: Any) -> Any:
    """With any arguments before it, as in Kotlin's `Planet(1.52, ...) { ... }`."""
    arguments = [atom.value for atom in lead if isinstance(atom, Group) and _is_long(atom.value)]
    value = Pairs([("", arguments[0]), ("", block.value)]) if arguments else block.value
    return _with_names(lead, value)


def _is_long(node: list[Any]) -> bool:
    """Whether it could hold an orbit, or a list within it could."""
    return len(node) > 3 or any(isinstance(item, list) and len(item) > 3 for item in node)


def _with_names(lead: list[Atom], value: Any) -> Any:
    """Celestia's `"Phobos" "Sol/Mars" {`: the body, and the one that it circles."""
    if len(lead) == 2 and all(a.kind == "string" for a in lead) and isinstance(value, Pairs):
        name, parent = lead[0].text.split(":")[0], lead[1].text.split("/")[-1]
        return Pairs([("name", name), ("parent", parent), *value])
    return value


def _values(atoms: list[Atom]) -> list[Any]:
    code = [atom for atom in atoms if atom.kind != "word" or atom.text not in _FILLERS]
    return [as_value(value) for value in Expressions(code).all()]


def _value(atoms: list[Atom]) -> Any:
    values = _values(atoms)
    solid = [value for value in values if value is not None and not isinstance(value, Name)]
    solid = [value for value in solid if value != []] or values
    if len(solid) > 1 and all(isinstance(value, Name) for value in solid):
        return Name(" ".join(solid))
    return solid[0] if len(solid) == 1 else solid or None


def _path(target: list[Atom]) -> list[str]:
    """What is assigned to: `orbits[3].a` gives three keys, and `double a[9]` one."""
    path: list[str] = []
    joined, declared = False, False
    for atom in target:
        if isinstance(atom, Group):
            index = atom.value[0] if type(atom.value) is list and atom.value else None
            if not declared and isinstance(index, str):
                path += [str(key) for key in atom.value if isinstance(key, str)]
        elif atom.kind == "sign":
            joined = atom.text in (".", "->", "::", "%")
        elif joined:
            path, joined = [*path, atom.text], False
        elif not (declared and atom.text.startswith(("float", "f64", "f32"))):
            path, declared = [atom.text], bool(path)
    return [key for key in path if key not in ("this", "self")][-4:]


def _words(atoms: Sequence[Atom]) -> str:
    words = (
        atom.words if isinstance(atom, Group) else atom.text
        for atom in atoms[:40]
        if atom.kind in ("word", "string") or atom.text in ("(", "[")
        if atom.text not in _DECLARATIONS
    )
    return " ".join(words)[:LONGEST_LABEL]


def _is_sign(atom: Atom, *texts: str) -> bool:
    return atom.kind == "sign" and atom.text in texts


def _is_row_of_numbers(row: list[_Item]) -> bool:
    return (
        len(row) > 1
        and not any(item.path for item in row)
        and is_number(row[-1].value)
        and is_number(row[1].value)
    )


def _as_row(row: list[_Item]) -> _Item:
    """A line of a matrix, or a name and its numbers."""
    first, *rest = (item.value for item in row)
    if isinstance(first, Name):
        return _Item([first], rest, row[0].indent)
    return _Item([], [first, *rest], row[0].indent)


def _nested(items: list[_Item], depth: int) -> list[_Item]:
    """Each label takes what is indented below it or, failing that, all up to the next label."""
    result, at = [], 0
    while at < len(items):
        item, end = items[at], at + 1
        if item.is_label and depth < DEEPEST_NESTING // 2:
            while end < len(items) and _is_within(items[end], item):
                end += 1
            if end == at + 1 and item.path[0].startswith((*_BRANCHES, "[")):
                while end < len(items) and not items[end].is_label:
                    end += 1
            item = _Item(
                [item.path[0].lstrip("[")],
                _branch(_nested(items[at + 1 : end], depth + 1)),
                item.indent,
            )
        result.append(item)
        at = end
    return result


def _is_within(item: _Item, label: _Item) -> bool:
    if item.indent is None or label.indent is None:
        return not item.is_label and (item.indent is None or label.indent is None)
    return item.indent > label.indent


def _branch(items: list[_Item]) -> Any:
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


def _resolve(node: Any, constants: dict[str, Any]) -> None:
    """Put in the value of each constant that the file defines once."""
    for index, item in enumerate(node):
        key, value = item if isinstance(node, Pairs) else ("", item)
        if isinstance(value, list):
            _resolve(value, constants)
        elif isinstance(value, Name) and len(value) > 2 and constants.get(value) is not None:
            node[index] = (key, constants[value]) if isinstance(node, Pairs) else constants[value]
