"""The statements that bear on a table.

They are the table's own, those that mention it, and the definitions of the names that any of those
use. A class or a function that has the table within it is opened, and treated as the file is.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from .names import CONTROLS, Namer, Names, root_words
from .numbers import Numbers
from .statements import Atom, Block, Bracket, Statement, blocks_in, sign_of

# A function that has so many of the table's keys is taken to be handed a row.
_KEYS_OF_A_ROW = 5
_JUMPS = {"return", "break", "continue", "throw", "raise", "goto", "exit", "stop", "default"}
_DIRECTIVES = ("if", "el", "end", "include")
# No statement begins with one of these, in any language that has tables.
_NEVER_FIRST = ("=", "==", "===", ">", ",", "/", "*", ":=")
_CLOSERS = (")", "]", "}")


@dataclass
class _Candidate:
    """A statement with its names, of which each local one is marked with its function."""

    statement: Statement
    defines: set[str]
    changes: set[str]
    mentions: set[str]
    is_function: bool
    #: Whether some of the table's numbers stand in it.
    is_the_tables: bool


def select(statements: Sequence[Statement], numbers: Numbers, namer: Namer) -> set[Statement]:
    """Pick the statements to hold, among those of the file and of the blocks that are opened."""
    candidates = list(_candidates(statements, numbers, namer, {}))
    own = [candidate for candidate in candidates if candidate.is_the_tables]
    tables = {name for candidate in own for name in candidate.defines}
    constants = {name for candidate in own for name in candidate.mentions} - namer.reserved
    used: set[str] = set()

    def bears_on_the_table(one: _Candidate) -> bool:
        # A statement that defines nothing may do anything to a name, as `del DEG` does.
        may_change = one.changes if one.defines else one.changes | (one.mentions & constants)
        return bool(one.mentions & tables or may_change & used)

    held: set[Statement] = set()
    found = [c for c in candidates if c.is_the_tables or _is_always_held(c, numbers)]
    while found:
        for one in found:
            held.add(one.statement)
            used |= one.mentions
        # After `mars = PLANETS.mars`, the table can be changed through `mars`.
        aliases = (c for c in candidates if c.mentions & tables and not c.is_function)
        tables |= {name for alias in aliases for name in alias.defines}
        found = [c for c in candidates if c.statement not in held and bears_on_the_table(c)]
    return held


def _candidates(
    statements: Sequence[Statement], numbers: Numbers, namer: Namer, scope: Mapping[str, str]
) -> Iterator[_Candidate]:
    """`scope` gives the marked name of each local variable of the functions round them."""
    for statement in statements:
        is_the_tables = bool(numbers.bodies_in(statement))
        opened = (
            list(filter(numbers.bodies_in, blocks_in(statement.atoms))) if is_the_tables else []
        )
        names = namer.without(statement, opened) if opened else namer.of(statement)
        defines = names.defines or (_receiver(statement, names) if is_the_tables else set())
        defines, changes, mentions = (
            {scope.get(name, name) for name in own}
            for own in (defines, names.changes, names.mentions)
        )
        yield _Candidate(statement, defines, changes, mentions, names.is_function, is_the_tables)
        inner = {**scope, **{name: f"{name}@{statement.start}" for name in names.locals}}
        for block in opened:
            yield from _candidates(block.statements, numbers, namer, inner)


def _receiver(statement: Statement, names: Names) -> set[str]:
    """The `planets` of `planets.push({...})`."""
    is_a_method = any(sign_of(atom) in (".", "->") for atom in statement.atoms)
    roots = list(root_words(statement.atoms))
    return names.mentions.intersection(roots) if is_a_method and len(roots) == 1 else set()


def _is_always_held(one: _Candidate, numbers: Numbers) -> bool:
    """Whether it has an epoch, works on a row, steers others, or keeps the file from loading."""
    statement = one.statement
    return (
        any(statement.start <= offset < statement.end for offset in numbers.epochs)
        or len(numbers.keys_in(statement)) >= _KEYS_OF_A_ROW
        or (not one.defines and not one.is_function and _steers(statement))
        or sign_of(statement.atoms[0]) in _NEVER_FIRST
        or _has_stray_bracket(statement.atoms)
    )


def _steers(statement: Statement) -> bool:
    """Whether it jumps, or is an `#if`, a `case` or the like whose statements stand beside it."""
    words = statement.words
    if sign_of(statement.atoms[0]) == "#":
        return bool(words) and words[0].startswith(_DIRECTIVES)
    if words and words[0] in CONTROLS and not statement.has_block:
        return True
    inner = (one for atom in statement.atoms if isinstance(atom, Block) for one in atom.statements)
    return not _JUMPS.isdisjoint(root_words(statement.atoms)) or any(map(_steers, inner))


def _has_stray_bracket(atoms: Sequence[Atom]) -> bool:
    for atom in atoms:
        if isinstance(atom, Block):
            is_stray = any(_has_stray_bracket(inner.atoms) for inner in atom.statements)
        elif isinstance(atom, Bracket):
            is_stray = not atom.is_closed or _has_stray_bracket(atom.atoms)
        else:
            is_stray = sign_of(atom) in _CLOSERS
        if is_stray:
            return True
    return False
