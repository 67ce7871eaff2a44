"""Ways to unpack what a call gives: a part of it, or its plain numbers under names."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .answers import AnswerError, bodies_in, follow, form_of, parts_of, says_its_position
from .shapes import NAMINGS, Syntax

IDENTIFIER = re.compile(r"[A-Za-z_$][\w$]*")


def unpackings(call: str, answer: Any, syntax: Syntax) -> list[str]:
    """Longer calls that suit the answer of this one.

    For an answer {"r": [...], "v": [...]} that is `call.r`. Nothing is tried beyond the first whole
    position, since a right one further on would hide a bug in that.
    """
    if isinstance(answer, int | float):
        return [f'{{"lon": {call}}}']
    if routes := bodies_in(answer):
        one = follow(answer, next(iter(routes.values())))
        return _with_names(syntax.naming_each, call, one)
    if not (parts := parts_of(answer)):
        return _with_names(syntax.naming, call, answer)
    if says_its_position(answer):
        return []
    calls = []
    for part in parts:
        calls.append(call + member_text(answer, part, syntax))
        if _is_whole_position(follow(answer, (part,))):
            break
    return calls


def _is_whole_position(part: Any) -> bool:
    try:
        form = form_of(part, {})
        form.values(form.columns_in(part, None), 1)
    except AnswerError:
        return False
    return form.coordinates.gives.coordinates == 3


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
