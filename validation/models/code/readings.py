"""Ways to read what a call gives: a part of it, or its plain numbers under names."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .answers import bodies_in, follow, parts_of
from .shapes import NAMINGS, Syntax

IDENTIFIER = re.compile(r"[A-Za-z_$][\w$]*")


def readings_of(call: str, answer: Any, syntax: Syntax) -> list[str]:
    """The call, and longer ones that suit its answer.

    For an answer {"r": [...], "v": [...]} they are `call`, `call.r` and `call.v`.
    """
    if isinstance(answer, int | float):
        return [f'{{"lon": {call}}}']
    if routes := bodies_in(answer):
        one = follow(answer, next(iter(routes.values())))
        return [call, *_with_names(syntax.naming_each, call, one)]
    parts = [call + member_text(answer, part, syntax) for part in parts_of(answer)]
    return [call, *(parts or _with_names(syntax.naming, call, answer))]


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
