"""Which statements and rows may change places without harm."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from .names import Namer
from .statements import Atom, Block, Bracket, Statement, code_of


def ranks_of(
    statements: Sequence[Statement], namer: Namer, callers: Collection[Statement]
) -> Iterator[int]:
    """Rank each statement above the earlier ones that it may not change places with.

    Two definitions may, unless one mentions a name that the other changes. So may two includes.
    Any other statement may do anything, and so may the `callers` of code that uses the table.
    Sorted by rank and text, all the orders that do the same become one.
    """
    # By name, the highest rank so far of a statement that changes it, and of one that mentions it.
    changed, mentioned = defaultdict[str, int](int), defaultdict[str, int](int)
    # Nothing moves past a statement that is no plain definition. `fence` is the last one's rank.
    highest = fence = 0
    follows_an_include = False
    for statement in statements:
        names = namer.of(statement)
        if names.defines and statement not in callers:
            earlier = [changed[n] for n in names.mentions] + [mentioned[n] for n in names.changes]
            rank = 1 + max([fence, *earlier])
        elif follows_an_include and statement.is_an_include:
            rank = fence
        else:
            rank = fence = highest + 1
        changed.update(dict.fromkeys(names.changes, rank))
        mentioned.update({name: max(rank, mentioned[name]) for name in names.mentions})
        highest, follows_an_include = max(highest, rank), statement.is_an_include
        yield rank


def takes_by_position(atoms: Sequence[Atom], tables: Collection[str]) -> bool:
    """Whether the atoms have `TABLE[n]`, `TABLE(n)`, `TABLE.get(3)` or `[a, b] = TABLE`."""
    for at, atom in enumerate(atoms):
        if isinstance(atom, Block):
            is_taken = any(takes_by_position(inner.atoms, tables) for inner in atom.statements)
        elif isinstance(atom, Bracket):
            is_taken = takes_by_position(atom.atoms, tables)
        else:
            is_taken = atom.text in tables and (
                _is_indexed(atoms[at + 1 :]) or _unpacks(atoms[:at])
            )
        if is_taken:
            return True
    return False


def _is_indexed(after: Sequence[Atom]) -> bool:
    match after:
        case [Bracket(text="[" | "("), *_]:
            return True
        case [dot, _, Bracket(atoms=[argument, *_]), *_]:
            return code_of(dot) == "." and argument.kind == "number"
    return False


def _unpacks(before: Sequence[Atom]) -> bool:
    signs = list(map(code_of, before))
    return signs[-1:] == ["="] and ("," in signs or signs[-2:-1] == ["["])
