"""Tokens to keys and values, by what all languages share: brackets, commas and =."""

from collections.abc import Iterator, Sequence
from typing import Any

from ....core.bodies import body_in
from ...document import DEEPEST_NESTING, Cell, Name, Pairs, Polynomial, is_number
from .arithmetic import number_cell
from .expressions import Atom, Expressions, Group, as_value
from .scopes import BRANCHES, CASES, Item, count_uses, resolve_constants, tree_of
from .tokens import Token

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ASSIGNMENTS = ("=", ":=", "<-", "=>", ":")
_CARRY_ON = ("+", "-", "*", "/", "=", "=>", ".")
_FILLERS = ("new", "return", "const", "let", "var", "export", "default", "to", "as")
_DECLARATIONS = {"public", "private", "protected", "static", "final", "class", "void"}
_DECLARATIONS |= {"double", "float", "int", "char"}
LONGEST_LABEL = 200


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
    count_uses(constants, (token.text for token in tokens if token.kind == "word"))
    resolve_constants(tree, constants)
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
    return tree_of(rows, bracket, constants)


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


def _items(atoms: list[Atom], indent: int | None) -> Iterator[Item]:
    if len(atoms) == 1 and isinstance(atoms[0], Token) and atoms[0].kind == "number":
        yield Item([], number_cell(atoms[0]), indent)  # the bulk of a file of data, kept quick
        return
    if len(atoms) > 2 and (atoms[0].text, atoms[1].text) == ("#", "define"):
        yield Item([atoms[2].text], _value(atoms[3:]), indent)
        return
    if atoms[0].text in CASES and atoms[0].kind == "word":
        end = next((i for i, a in enumerate(atoms) if _is_sign(a, ":", "->", "=>")), len(atoms))
        yield Item([_words(atoms[:end])], None, indent, is_label=True)
        if not (atoms := atoms[end + 1 :]):
            return
        indent = None
    if atoms[0].kind == "key":
        yield Item([atoms[0].text], _value(atoms[1:]), indent)
        return
    signs = {a.text: i for i, a in reversed(list(enumerate(atoms))) if _is_sign(a, *_ASSIGNMENTS)}
    cut = next((signs[sign] for sign in _ASSIGNMENTS if sign in signs), None)
    if cut == len(atoms) - 1:
        yield Item([_words(atoms)], None, indent, is_label=True)
    elif cut and atoms[0].text not in BRANCHES:
        target = atoms[: min(cut, signs.get(":") or cut)]  # without a type, as in `a: f64 = 1.5`
        yield Item(_path(target), _value(atoms[cut + 1 :]), indent)
    else:
        yield from _unassigned(atoms, indent)


def _unassigned(atoms: list[Atom], indent: int | None) -> Iterator[Item]:
    """A block with what leads to it, a label, a call, `Period 87.969`, or plain values."""
    first, last = atoms[0], atoms[-1]
    opener = first.text if first.kind == "word" else ""
    blocks = [i for i, atom in enumerate(atoms) if isinstance(atom, Group) and atom.text == "{"]
    if blocks and blocks[0] and opener != "new" and (opener in BRANCHES or len(blocks) == 1):
        for start, end in zip([-1, *blocks], blocks, strict=False):
            lead = atoms[start + 1 : end]
            if returned := _returned(lead, atoms[end]):
                yield Item([lead[-2].text], returned, indent)
            else:
                yield Item([_words(lead)], _block(lead, atoms[end]), indent)
    elif len(atoms) == 1 and indent == 1 and _is_section_heading(first):
        yield Item([f"[{_words(atoms)}"], None, indent, is_label=True)
    elif opener in (*BRANCHES, "function", "def", "subroutine"):
        yield Item([_words(atoms)], None, indent, is_label=True)
    elif opener and isinstance(last, Group) and (callee := _telling_callee(atoms, last)):
        yield Item(callee, _value(atoms), indent)
    else:
        values = _values(atoms)
        if len(values) == 2 and _is_key_of(*values):
            yield Item([values[0]], values[1], indent)
        else:
            yield Item([], values[0] if values else None, indent)
            yield from (Item([], value, None) for value in values[1:])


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
    if len(solid) == 1 and is_number(solid[0]):  # as in `11.86 years` or `negate 4.55`
        solid[0].factors += tuple(str(value) for value in values if isinstance(value, Name))
    return solid[0] if len(solid) == 1 else solid or None


def _path(target: list[Atom]) -> list[str]:
    """What is assigned to: `orbits[3].a` gives three keys, and `double a[9]` one."""
    path: list[str] = []
    joined, declared = False, False
    for atom in target:
        if isinstance(atom, Group):
            index = atom.value[0] if type(atom.value) is list and atom.value else None
            is_unpacking = bool(path) and path[-1] in _FILLERS  # as in `let (a, e) = ...`
            if not declared and not is_unpacking and isinstance(index, str):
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
