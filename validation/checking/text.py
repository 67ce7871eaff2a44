"""Today's outline of a table against the recorded one."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher, get_close_matches
from typing import NamedTuple

from ..core.outline import Outline, Part
from ..measuring.inputs import Inputs
from ..measuring.report import ModelResult
from ..models.from_earth import table_in
from .result import TextChange

# Among more new parts than this, none is looked for as the successor of one that has gone.
_MOST_SUCCESSORS = 20


class _Match(NamedTuple):
    """A recorded part and today's. One of them is None if the part is new, or has gone."""

    then: Part | None
    now: Part | None
    #: Today's part that shows where in the file this is.
    near: Part


def outline_of_model(inputs: Inputs, now: ModelResult) -> Outline | None:
    """The outline of a table that was read from a file; None for any other model.

    It leaves out the numbers of the bodies that were measured, or that --bodies leaves out.
    """
    table = table_in(inputs.models[0])
    if table is None:
        return None
    left_out = set(table.bodies) - set(table.keys_of(inputs.bodies))
    return table.outline(measured=set(now.bodies), left_out=left_out)


def compare_text(then: Outline, now: Outline, file: str) -> list[TextChange]:
    """List every part that has changed or gone, and every new one but plain rows and cells."""
    matches = list(_matches(then.parts, now.parts, Part("", file=file)))
    examples = {None} | {match.now.pattern for match in matches if match.then and match.now}
    changes = []
    for before, after, near in matches:
        if before and after and before.text == after.text:
            continue
        if after and not before and after.may_be_added:
            after = next((part for part in after.walk() if part.pattern not in examples), None)
            near = after or near
        if before or after:
            texts = (part.text if part else None for part in (before, after))
            changes.append(TextChange(near.file, near.line, *texts))
    return sorted(changes, key=lambda change: (change.file, change.line or 0))


def _matches(then: Sequence[Part], now: Sequence[Part], holder: Part) -> Iterator[_Match]:
    """Pair the parts in their order, and then the parts within each two that have one text."""
    texts = [part.text for part in then], [part.text for part in now]
    for kind, start, end, new_start, new_end in SequenceMatcher(None, *texts, False).get_opcodes():
        old, new = then[start:end], now[new_start:new_end]
        if kind == "equal":
            for before, after in zip(old, new, strict=True):
                yield _Match(before, after, after)
                yield from _matches(before.parts, after.parts, after)
        else:
            neighbours = now[max(new_start - 1, 0) :] if holder.line is None else ()
            yield from _successors(old, list(new), neighbours[0] if neighbours else holder)


def _successors(gone: Sequence[Part], new: list[Part], near: Part) -> Iterator[_Match]:
    """Pair each part that has gone with the new one that is most like it, if any is left."""
    for before in gone:
        texts = [part.text for part in new[:_MOST_SUCCESSORS]]
        if closest := get_close_matches(before.text, texts, n=1, cutoff=0):
            after = new.pop(texts.index(closest[0]))
            yield _Match(before, after, after)
        else:
            yield _Match(before, None, near)
    yield from (_Match(None, after, after) for after in new)
