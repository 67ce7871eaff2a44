"""Ways to get a position from what a call gives: take a part, or name its bare numbers."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from .answers import AnswerError, bodies_in, follow, layout_of, names_its_position, parts_of
from .naming import IDENTIFIER
from .shapes import COORDINATE_NAMES, Syntax


def unpackings(call: str, answer: Any, syntax: Syntax, *, is_promise: bool) -> list[str]:
    """Write the calls that may give a position, given what `call` answered.

    For an answer {"r": [...], "v": [...]} that is `call.r`. Nothing is tried beyond the first
    position in space, since a right one further on would hide a bug in that.
    """
    value = f"(await {call})" if is_promise else call
    if isinstance(answer, int | float):
        return [f'{{"lon": {value}}}']
    if routes := bodies_in(answer):
        one = follow(answer, next(iter(routes.values())))
        return [call, *_with_names(syntax.each_named, value, one)]
    if names_its_position(answer):
        return [call]
    calls = []
    for part in parts_of(answer):
        calls.append(value + member_text(answer, part, syntax))
        if _is_position_in_space(follow(answer, (part,))):
            break
    return calls or [call, *_with_names(syntax.named, value, answer)]


def _is_position_in_space(part: Any) -> bool:
    """Whether the part is a position without a zero in it.

    One with a zero is taken for a step on the way: the place in the orbit's plane.
    """
    try:
        return bool(layout_of(part, {}).values_in(part).all())
    except AnswerError:
        return False


def member_text(value: Any, name: str | int, syntax: Syntax) -> str:
    """Write the code that gets a member of the value: `.position`, `["position"]` or `[0]`."""
    is_attribute = syntax.keys_are_attributes or not isinstance(value, Mapping)
    if isinstance(name, str) and is_attribute and IDENTIFIER.fullmatch(name):
        return f".{name}"
    return f"[{json.dumps(name)}]"


def _with_names(template: str, call: str, numbers: Any) -> list[str]:
    """Wrap the call in each set of coordinate names for which it gives enough numbers."""
    count = len(numbers) if isinstance(numbers, list | tuple) else np.size(numbers)
    return [
        template.format(call=call, names=", ".join(names), quoted=json.dumps(names))
        for names in COORDINATE_NAMES
        if len(names) <= count
    ]
