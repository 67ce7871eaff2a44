"""Today's outline of a table against the recorded one."""

from collections.abc import Collection, Iterator, Sequence
from difflib import SequenceMatcher, get_close_matches
from typing import NamedTuple

from ..core.outline import Outline, Part
from .result import TextChange

# A part that has gone is said to have become a new one, if their texts are at least so alike.
_LEAST_LIKENESS = 0.3
# Only so many of the new parts are tried for that.
_MOST_SUCCESSORS = 20


class _Match(NamedTuple):
    """A recorded part and today's. One of them is None if the part is new, or has gone."""

    then: Part | None
    now: Part | None
    #: Today's part that shows where in the file this is.
    near: Part
    #: Whether the two have the same text, and the same place among the others.
    is_kept: bool = False


def compare_text(then: Outline, now: Outline, file: str) -> list[TextChange]:
    """List every part that has changed or gone, and every new one but plain rows and cells."""
    matches = list(_matches(then.parts, now.parts, Part("", file=file)))
    known = {match.now.pattern for match in matches if match.is_kept and match.now}
    changes = []
    for before, after, near, is_kept in matches:
        if after and not before:
            if odd := _first_oddity(after, known):
                changes.append(TextChange(odd.file, odd.line, None, odd.text))
        elif before and not is_kept:
            changes.append(
                TextChange(near.file, near.line, before.text, after.text if after else None)
            )
    return sorted(changes, key=lambda change: (change.file, change.line or 0))


def _first_oddity(new: Part, known: Collection[str | None]) -> Part | None:
    """What keeps a new part from passing; None if nothing does.

    It must stand where a part may be added, and all within it must be plain or follow a pattern
    that is `known` from the parts that were there before.
    """
    if not new.may_be_added:
        return new
    odd = (part for part in new.walk() if part.pattern is not None and part.pattern not in known)
    return next(odd, None)


def _matches(then: Sequence[Part], now: Sequence[Part], holder: Part) -> Iterator[_Match]:
    """Pair the parts, and then the parts within each that is kept."""
    for match in _pairs(then, now, holder):
        yield match
        if match.is_kept and match.then and match.now:
            yield from _matches(match.then.parts, match.now.parts, match.now)


def _pairs(then: Sequence[Part], now: Sequence[Part], holder: Part) -> Iterator[_Match]:
    """Pair those that are kept; then each that has gone with the new one that is most like it."""
    texts = [part.text for part in then], [part.text for part in now]
    gone: list[tuple[Part, Part]] = []
    new: list[Part] = []
    for kind, start, end, now_start, now_end in SequenceMatcher(None, *texts, False).get_opcodes():
        if kind == "equal":
            for before, after in zip(then[start:end], now[now_start:now_end], strict=True):
                yield _Match(before, after, after, is_kept=True)
        else:
            near = now[max(now_start - 1, 0)] if now and holder.line is None else holder
            gone += [(before, near) for before in then[start:end]]
            new += now[now_start:now_end]
    for before, near in gone:
        rivals = [part.text for part in new[:_MOST_SUCCESSORS]]
        closest = get_close_matches(before.text, rivals, n=1, cutoff=_LEAST_LIKENESS)
        successor = new.pop(rivals.index(closest[0])) if closest else None
        yield _Match(before, successor, successor or near)
    yield from (_Match(None, after, after) for after in new)
