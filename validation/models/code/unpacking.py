"""Ways to unpack what a call gives: a part of it, or its plain numbers under names."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from .answers import AnswerError, bodies_in, follow, form_of, parts_of, says_its_position
from .naming import IDENTIFIER
from .shapes import NAMINGS, Syntax


def unpackings(call: str, answer: Any, syntax: Syntax, is_promise: bool) -> list[str]:
    """The calls that may give a position, for a call with this answer.

    For an answer {"r": [...], "v": [...]} that is `call.r`. Nothing is tried beyond the first
    position in space, since a right one further on would hide a bug in that.
    """
    value = f"(await {call})" if is_promise else call
    if isinstance(answer, int | float):
        return [f'{{"lon": {value}}}']
    if routes := bodies_in(answer):
        one = follow(answer, next(iter(routes.values())))
        return [call, *_with_names(syntax.naming_each, value, one)]
    if says_its_position(answer):
        return [call]
    calls = []
    for part in parts_of(answer):
        calls.append(value + member_text(answer, part, syntax))
        if _is_position_in_space(follow(answer, (part,))):
            break
    return calls or [call, *_with_names(syntax.naming, value, answer)]


def _is_position_in_space(part: Any) -> bool:
    """One with a zero in it is taken for a step on the way: the place in the orbit's plane."""
    try:
        form = form_of(part, {})
        return bool(form.values(form.columns_in(part, None), 1).all())
    except AnswerError:
        return False


def member_text(value: Any, name: str | int, syntax: Syntax) -> str:
    """What gets a member of the value: `.position`, `["position"]` or `[0]`."""
    is_attribute = syntax.keys_are_attributes or not isinstance(value, Mapping)
    if isinstance(name, str) and is_attribute and IDENTIFIER.fullmatch(name):
        return f".{name}"
    return f"[{json.dumps(name)}]"


def _with_names(template: str, call: str, numbers: Any) -> list[str]:
    """The call with each naming that the numbers are enough for."""
    count = len(numbers) if isinstance(numbers, list | tuple) else np.size(numbers)
    return [
        template.format(call=call, names=", ".join(names), quoted=json.dumps(names))
        for names in NAMINGS
        if len(names) <= count
    ]
