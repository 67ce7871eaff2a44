"""A program's held statements as parts, with the table's brackets taken apart cell by cell."""

import ast
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...core.bodies import is_known
from ...core.outline import Part
from ..formats.source import Program, Token
from .names import Namer
from .numbers import Numbers
from .selection import is_include, select
from .spelling import NUMBER, STRING, Speller, Word, joined
from .statements import (
    CLOSERS,
    Atom,
    Block,
    Bracket,
    Statement,
    sign_of,
    split_at,
    statements_of,
    without_line_ends,
)

_INCLUDED = re.compile(r' *([<"][^>"\n]*.)')
_AFTER_A_KEY = (":", "=", "=>")
# As in `Planet.MARS: ...`.
_LONGEST_KEY = 3
_PLAIN_VALUES = (NUMBER, STRING, "true", "false", "null", "none", "nil", "True", "False", "None")


class _Written(NamedTuple):
    """Some atoms as words. Each block or list among them is one word, and has its parts apart."""

    words: list[Word]
    inner: list[Part]


def parts_of(program: Program, numbers: Numbers) -> list[Part]:
    """The parts of one file."""
    statements = statements_of(_without_docs(program), program.code.language.dialect)
    writer = _Writer(program, numbers, statements)
    return [*writer.held_among(statements), *_syntax_errors(program)]


class _Writer:
    """Writes the held statements of one program."""

    def __init__(self, program: Program, numbers: Numbers, statements: list[Statement]) -> None:
        self._lines, self._dialect = program.code.lines, program.code.language.dialect
        self._text = program.code.text
        self._numbers, self._speller = numbers, Speller(program, numbers)
        self._namer = Namer(program)
        self._held = select(statements, numbers, self._namer)
        self._may_rows_move = not numbers.has_unnamed_rows and not self._is_indexed()

    def held_among(self, statements: Sequence[Statement]) -> list[Part]:
        """The parts of those that are held, in one order for all that do the same."""
        held = [statement for statement in statements if statement in self._held]
        ranked = zip(self._ranks(held), map(self._statement, held), strict=True)
        return [part for _, part in sorted(ranked, key=lambda one: (one[0], one[1].text.lower()))]

    def _ranks(self, statements: Sequence[Statement]) -> Iterator[int]:
        """Rank each statement above the earlier ones that it may not change places with.

        Two definitions may, unless one has a name that the other changes.
        """
        changed, mentioned = defaultdict[str, int](int), defaultdict[str, int](int)
        lowest = highest = 0
        for statement in statements:
            if is_include(statement) and not highest:
                yield 0
                continue
            names = self._namer.of(statement)
            earlier = [changed[n] for n in names.mentions] + [mentioned[n] for n in names.changes]
            rank = 1 + (max([lowest, *earlier]) if names.defines else highest)
            changed.update(dict.fromkeys(names.changes, rank))
            mentioned.update({name: max(rank, mentioned[name]) for name in names.mentions})
            lowest, highest = lowest if names.defines else rank, max(highest, rank)
            yield rank

    def _is_indexed(self) -> bool:
        """Whether some other statement may take a row of the table by its position."""
        own = {s for s in self._held if self._bodies_in(s)}
        tables = {name for statement in own for name in self._namer.of(statement).defines}
        return any(_takes_by_position(s.atoms, tables) for s in self._held - own)

    def _statement(self, statement: Statement) -> Part:
        if is_include(statement):  # Pygments takes the file's name for a comment
            named = _INCLUDED.match(self._text, statement.end)
            part = Part(f"#include {named[1] if named else ''}", may_be_added=True)
            return self._placed(part, statement.start)
        part = self._part(self._write(statement.atoms), statement.start)
        if len(part.parts) > 1 and not self._dialect.is_untyped:
            # In `P[8] = {...}`, the 8 must go on being the number of rows.
            head, sign, value = part.text.partition("=")
            head = re.sub(rf"\b{len(part.parts)}\b", "rows", head, count=1)
            part = replace(part, text=head + sign + value)
        return replace(part, may_be_added=len(self._bodies_in(statement)) == 1)

    def _write(self, atoms: Sequence[Atom], in_the_table: bool = False) -> _Written:
        written = _Written([], [])
        atoms = without_line_ends(atoms)
        for before, atom, after in zip([None, *atoms], atoms, [*atoms[1:], None], strict=False):
            if isinstance(atom, Bracket) and len(atom.atoms) == 1 and sign_of(after) == "=>":
                atom = atom.atoms[0] if atom.text == "(" else atom  # `(x) => ...` is `x => ...`
            if isinstance(atom, Block):
                is_opened = bool(self._bodies_in(atom))
                every = (self._statement(s) for s in atom.statements if not s.is_a_docstring)
                parts = self.held_among(atom.statements) if is_opened else list(every)
                written.words.append(Word("{...}", "{...}"))
                written.inner.append(self._placed(Part("{...}", parts), atom.start))
            elif isinstance(atom, Bracket):
                own = self._bracket(atom, before, in_the_table or bool(self._bodies_in(atom)))
                written.words.extend(own.words)
                written.inner.extend(own.inner)
            else:
                written.words.append(self._speller.word(atom))
        return written

    def _bracket(self, bracket: Bracket, before: Atom | None, in_the_table: bool) -> _Written:
        """A list of the table's gets a part for each item. Other brackets stay in their line."""
        opener, closer = bracket.text, CLOSERS[bracket.text] if bracket.is_closed else ""
        items = self._items_of(bracket)
        is_an_index = opener == "[" and before is not None and before.kind in ("word", "bracket")
        is_a_list = len(items) > 1 or any(map(_key_of, items)) or not (opener == "(" or is_an_index)
        if in_the_table and is_a_list:
            callee = before.text if before and before.kind == "word" and opener == "(" else ""
            text, count = f"{opener}...{closer}", sum(not _key_of(item) for item in items)
            parts = self._list(bracket, items, callee)
            inner = self._placed(Part(text, parts), bracket.start)
            return _Written([Word(text, f"{opener}{count}{closer}")], [inner])
        written = _Written([Word(opener, opener)], [])
        for number, item in enumerate(items):
            own = self._write(item, in_the_table)
            written.words.extend([Word(",", ",")] * bool(number) + own.words)
            written.inner.extend(own.inner)
        written.words.append(Word(closer, closer))
        return written

    def _items_of(self, bracket: Bracket) -> list[list[Atom]]:
        """What stands between its commas or, in a matrix, its rows."""
        atoms, dialect = bracket.atoms, self._dialect
        if dialect.space_separates and bracket.text != "(":
            rows = [row for row in split_at(atoms, ";", "\n") if row]
            if len(rows) > 1:
                return rows
        items = split_at(atoms, ",", "\n") if dialect.needs_continuation else split_at(atoms, ",")
        if items[-1]:
            is_lost = dialect.needs_last_comma and atoms[-1].kind == "newline"
            return [*items, []] if is_lost else items
        return (
            items
            if bracket.text == "(" and len(items) > 1 and not dialect.is_untyped
            else items[:-1]
        )

    def _list(self, bracket: Bracket, items: list[list[Atom]], callee: str) -> list[Part]:
        """The items of a list or a mapping. Those that have a key or a name are put in order."""
        names = [_name_in(item) if self._may_rows_move and not callee else "" for item in items]
        are_named = any(map(is_known, names)) and all(names) and len(set(names)) == len(names)
        if are_named and not any(map(_key_of, items)):
            by_name = sorted(zip(names, items, strict=True), key=lambda row: row[0].lower())
            return [self._item(row, f"[{name}]", bracket, True) for name, row in by_name]
        parts: list[Part] = []
        is_a_column = len(self._bodies_in(bracket)) > 1
        takes_more = self._dialect.has_bare_keys and bracket.text == "["
        for has_keys, run in groupby(items, lambda item: bool(_key_of(item))):
            if has_keys:
                parts += self._keyed(list(run), bracket, callee)
                continue
            for item in run:
                is_a_row = is_a_column or any(isinstance(atom, Bracket) for atom in item)
                parts.append(self._item(item, f"[{len(parts)}]", bracket, is_a_row or takes_more))
        return parts

    def _keyed(self, items: list[list[Atom]], bracket: Bracket, callee: str) -> list[Part]:
        """Items that have keys. Only in a mapping of an untyped language can any key be added."""
        keys = [self._key(_key_of(item)) for item in items]
        texts = [joined([word.text for word in key]) for key in keys]
        counts, takes_any_key = Counter(texts), self._dialect.is_untyped and callee in ("", "dict")
        parts = []
        for item, key, text in zip(items, keys, texts, strict=True):
            value = item[len(_key_of(item)) :]
            part = self._item(value, text, bracket, counts[text] == 1)
            if not takes_any_key:
                pattern = joined([word.pattern for word in key])
                part = replace(part, pattern=f"{pattern} {part.pattern}")
            elif len(value) == 1 and isinstance(value[0], Bracket):
                part = replace(part, pattern=None)
            parts.append((text.lower(), self._placed(part, item[0].start)))
        if not self._dialect.keeps_key_order:
            parts.sort(key=lambda one: one[0])
        return [part for _, part in parts]

    def _key(self, atoms: Sequence[Atom]) -> list[Word]:
        first, *rest = atoms
        if isinstance(first, Token):
            return [self._speller.key(first), *self._write(rest).words]
        return self._write(atoms).words

    def _item(self, atoms: Sequence[Atom], label: str, bracket: Bracket, is_free: bool) -> Part:
        """One item of a list, after its key, name or position. `is_free` if it may be added."""
        part = self._part(self._write(atoms, in_the_table=True), (atoms or [bracket])[0].start)
        is_plain = part.pattern in _PLAIN_VALUES and len(atoms) <= 2
        pattern = None if is_plain and self._dialect.is_untyped else part.pattern
        text = f"{label} {part.text}".rstrip()
        return replace(part, text=text, may_be_added=is_free, pattern=pattern)

    def _part(self, written: _Written, offset: int) -> Part:
        """A part with one block or list has that one's parts as its own."""
        parts = written.inner[0].parts if len(written.inner) == 1 else written.inner
        text, pattern = (joined([word[side] for word in written.words]) for side in (0, 1))
        return self._placed(Part(text, parts, pattern=pattern), offset)

    def _placed(self, part: Part, offset: int) -> Part:
        return replace(part, file=self._lines.path.name, line=self._lines.place(offset).line)

    def _bodies_in(self, piece: Statement | Block | Bracket) -> set[str]:
        return self._numbers.bodies_within(piece.start, piece.end)


def _without_docs(program: Program) -> list[Token]:
    """The tokens but for documentation that Pygments takes for a string, such as Rust's `///`."""
    text = program.code.text

    def is_a_doc(token: Token) -> bool:
        return text.startswith(("//", "/*"), token.start) and text[token.start - 1] not in "\"'`"

    return [token for token in program.tokens if token.kind != "string" or not is_a_doc(token)]


def _key_of(item: Sequence[Atom]) -> Sequence[Atom]:
    """The item's key with the sign after it, as in `mars:` or `.e =`; nothing if it has none."""
    signs = [sign_of(atom) for atom in item[: _LONGEST_KEY + 1]]
    end = next((at for at, sign in enumerate(signs) if sign in (*_AFTER_A_KEY, "?")), 0)
    return item[: end + 1] if end and signs[end] != "?" else ()


def _name_in(item: Sequence[Atom]) -> str:
    """A row's name: the first of its strings that is a known body, or else its first string."""
    strings = [
        atom.text
        for row in item
        if isinstance(row, Bracket)
        for atom in row.atoms
        if atom.kind == "string"
    ]
    return " ".join(next(filter(is_known, strings), strings[0] if strings else "").split())


def _takes_by_position(atoms: Sequence[Atom], tables: set[str]) -> bool:
    """Whether the atoms have `TABLE[...]`, `TABLE.get(3)` or `[a, b] = TABLE`."""
    signs = ["", "", *map(sign_of, atoms), "", "", ""]
    for at in (at for at, sign in enumerate(signs) if sign in tables):
        is_unpacked = signs[at - 1] == "=" and ("," in signs[:at] or signs[at - 2] == "[")
        call = atoms[at + 1] if signs[at + 1] == "." and signs[at + 3] == "(" else None
        has_number = isinstance(call, Bracket) and [a.kind for a in call.atoms[:1]] == ["number"]
        if is_unpacked or has_number or signs[at + 1] in ("[", "("):
            return True
    inner = [atom.atoms for atom in atoms if isinstance(atom, Bracket)]
    inner += [one.atoms for atom in atoms if isinstance(atom, Block) for one in atom.statements]
    return any(_takes_by_position(own, tables) for own in inner)


def _syntax_errors(program: Program) -> Iterator[Part]:
    """Python's own parser is at hand, runs nothing, and knows what indentation may be."""
    if program.code.language.name != "Python":
        return
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(program.code.text)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        line = getattr(error, "lineno", None)
        yield Part("(not valid Python)", file=program.code.lines.path.name, line=line)
