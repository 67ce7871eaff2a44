"""Answers the harness's requests, which program.py lists. Each is a method of `Runner`."""

from __future__ import annotations

import ast
import json
import os
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from .answers import ChangedAnswer, columns_of, follow, moments_of, pack, sketch, unpack
from .errors import describe
from .loading import load_code
from .survey import containers_of, functions_beside, look_up, signature_of


class Runner:
    """Holds the loaded code. `tick` tells the harness that the next date is begun."""

    def __init__(self, tick: Callable[[], object]) -> None:
        self._tick = tick
        #: The latest call's arguments and its answer, into which the harness may look further.
        self._latest: tuple[object, Any] = (None, None)

    def load(self, where: str, searchPath: list[str]) -> dict[str, Any]:
        self._module = load_code(where, searchPath)
        file = getattr(self._module, "__file__", None)
        return {"file": file, "takesArrays": _has_numpy()}

    def signature(self, name: str) -> dict[str, Any]:
        if signature := signature_of(self._module, name):
            return {**signature, "plainWords": ["body", "jd"]}
        return {"functions": functions_beside(self._module, name)}

    def containers(self) -> dict[str, Any]:
        return {"containers": containers_of(self._module)}

    def names(self, text: str) -> dict[str, Any]:
        nodes = ast.walk(ast.parse(text, "<call>", "eval"))
        return {"names": [node.id for node in nodes if isinstance(node, ast.Name)]}

    def answer(
        self,
        call: dict[str, Any],
        bodies: list[str],
        times: dict[str, Any],
        asArray: bool,
        route: list[Any],
    ) -> dict[str, Any]:
        arguments = (call, bodies, times, asArray)
        if not route or arguments != self._latest[0]:
            values = {word: unpack(packed) for word, packed in times.items()}
            moment = _as_arrays(values) if asArray else moments_of(values)[0]
            self._latest = (arguments, self._function(**call)(*bodies, *moment))
        return {"answer": sketch(follow(self._latest[1], route), route)}

    def columns(
        self, call: dict[str, Any], bodies: list[str], times: dict[str, Any], routes: list[Any]
    ) -> dict[str, Any]:
        moments = moments_of({word: unpack(packed) for word, packed in times.items()})
        run = partial(self._function(**call), *bodies)
        return {"columns": list(map(pack, columns_of(run, moments, routes, self._tick)))}

    def _function(self, text: str, words: list[str], isName: bool) -> Any:
        """The function of this name, or else the expression as a function of its words."""
        if isName:
            return look_up(self._module, text)[1]
        source = f"lambda {', '.join(words)}: (\n{text}\n)"
        return eval(compile(source, "<call>", "eval", dont_inherit=True), vars(self._module))


def _has_numpy() -> bool:
    """Import it now if it is there, so that this takes none of the time allowed for a call."""
    try:
        import_module("numpy")
    except Exception:  # a neighbour such as random.py may be in its way
        return False
    return True


def _as_arrays(values: dict[str, Any]) -> list[Any]:
    import numpy

    return [numpy.array(numbers) for numbers in values.values()]


def main() -> None:
    """Reply to each line of standard input, until that ends."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # The user's code, C included, reads nothing and prints to standard error.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    runner = Runner(tick=partial(os.write, replies.fileno(), b"."))
    for line in requests:
        request = json.loads(line)
        try:
            reply = getattr(runner, request.pop("what"))(**request)
        except ChangedAnswer as change:
            reply = {"missing": str(change)}
        except BaseException as error:  # even SystemExit is only the code's way to fail
            reply = describe(error)
        replies.write(f"\x1e{json.dumps(reply)}\n".encode())
        replies.flush()
