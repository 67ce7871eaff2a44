"""A Python file or module as a program."""

import ast
import inspect
import io
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, redirect_stderr, redirect_stdout, suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from kepler.constants import Array

from .answers import Route, follow, members_of
from .importing import import_code
from .program import Call, Container, Parameters, Program, Signature, words_among
from .watchdog import within
from .words import body_values, time_values

UNIX_ZERO = datetime(1970, 1, 1, tzinfo=UTC)
_IN_ORDER = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


class PythonCall(Call):
    """Calls a function with the values of `words`, in their order."""

    def __init__(
        self,
        function: Callable[..., Any],
        program: "PythonProgram | None" = None,
        text: str = "",
        words: Sequence[str] = ("body", "jd"),
    ) -> None:
        self._function, self._program, self.text, self.words = function, program, text, words
        self.may_take_arrays = "date" not in words
        names = vars(program.module) if program else getattr(function, "__globals__", {})
        self.file = Path(names["__file__"]) if names.get("__file__") else None

    def answer(self, body: str, jd: Array | float) -> Any:
        if isinstance(jd, float):
            [times] = self._moments(np.array([jd]))
        else:
            times = tuple(time_values(self.words, jd).values())
        run = partial(self._function, *body_values(self.words, body).values(), *times)
        return self._within_limits(run, np.size(jd))

    def columns(self, body: str, jd: Array, routes: Sequence[Route]) -> list[list[Any]]:
        run = partial(self._function, *body_values(self.words, body).values())
        moments = self._moments(jd)
        columns: list[list[Any]] = [[] for _ in routes]

        def fill() -> None:
            for times in moments:
                answer = run(*times)  # read at once: it may be the same object every time
                for column, route in zip(columns, routes, strict=True):
                    column.append(follow(answer, route))

        self._within_limits(fill, len(jd))
        return columns

    def _moments(self, jd: Array) -> list[tuple[Any, ...]]:
        """For each date, the values of the words for the time."""
        times = {word: values.tolist() for word, values in time_values(self.words, jd).items()}
        if "date" in times:
            times["date"] = [UNIX_ZERO + timedelta(milliseconds=ms) for ms in times["date"]]
        return list(zip(*times.values(), strict=True))

    def _within_limits(self, work: Callable[[], Any], dates: int) -> Any:
        """Run the work under the program's time limit, and mute it if the program is muted."""
        program = self._program
        if program is None:
            return work()
        with _muted() if program.is_muted else nullcontext():
            return within(program.patience * dates, work) if program.patience else work()


class PythonProgram(Program):
    """Imported into this process."""

    language = "python"

    def __init__(self, where: str) -> None:
        self.where, self.module = where, import_code(where)

    def signature(self, name: str) -> Signature:
        owner, function = self._look_up(name)
        parameters = _parameters(function)
        member = name.rpartition(".")[2]
        # A static method or a class method is no plain function in its class, and takes no self.
        as_declared = inspect.getattr_static(owner, member, None)
        if inspect.isclass(owner) and inspect.isfunction(as_declared):
            without_self = Parameters(
                parameters.names[1:], parameters.required - 1, parameters.takes_more
            )
            return Signature(name, without_self, _parameters(owner))
        return Signature(name, parameters)

    def containers(self) -> list[Container]:
        scope = {name: value for name, value in vars(self.module).items() if name[:2] != "__"}
        found = []
        for name, value in scope.items():
            with suppress(Exception):  # what cannot be listed is no table
                found += _as_containers(name, value)
        return [*found, Container("", "scope", list(scope))]

    def plain_call(self, name: str) -> Call:
        return PythonCall(self._look_up(name)[1], self)

    def written_call(self, text: str) -> Call:
        try:
            tree = ast.parse(text, mode="eval")
            words = words_among({n.id for n in ast.walk(tree) if isinstance(n, ast.Name)}, text)
            source = f"lambda {', '.join(words)}: (\n{text}\n)"
            function = eval(compile(source, "<call>", "eval"), vars(self.module))
        except SyntaxError as error:
            raise self.bad_call(text, error.msg) from None
        return PythonCall(function, self, text, words)

    def _look_up(self, name: str) -> tuple[Any, Callable[..., Any]]:
        """Find a dotted name. Return the module, class or object that has it, and the function."""
        *path, last = name.split(".")
        owner: Any = self.module
        for part in path:
            owner = getattr(owner, part, None)
        function = getattr(owner, last, None)
        if not callable(function):
            names = [n for n in dir(owner) if n[0] != "_" and callable(getattr(owner, n, None))]
            raise self.no_function(name, names)
        return owner, function


def _parameters(function: Callable[..., Any]) -> Parameters:
    try:
        every = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # compiled code may not say
        return Parameters([], 0, takes_more=True)
    in_order = [parameter for parameter in every if parameter.kind in _IN_ORDER]
    return Parameters(
        [parameter.name for parameter in in_order],
        sum(parameter.default is parameter.empty for parameter in in_order),
        any(parameter.kind is parameter.VAR_POSITIONAL for parameter in every),
    )


def _as_containers(name: str, value: Any) -> list[Container]:
    """List the ways in which a top-level value could hold rows under the planets' names."""
    if isinstance(value, Mapping):
        return [Container(name, "mapping", [key for key in value if isinstance(key, str)])]
    if not isinstance(value, list | tuple) or hasattr(value, "_fields"):
        may_hold_rows = not inspect.isroutine(value)
        return [Container(name, "attributes", dir(value))] if may_hold_rows else []
    items = members_of(value).values()
    containers = [Container(name, "names", [item for item in items if isinstance(item, str)])]
    rows = [members_of(item) for item in items]
    kind = "mappings" if all(isinstance(item, Mapping) for item in items) else "objects"
    fields = rows[0] if rows else {}
    for field in fields:
        if isinstance(field, str) and all(isinstance(row.get(field), str) for row in rows):
            containers.append(Container(name, kind, [row[field] for row in rows], field))
    return containers


@contextmanager
def _muted() -> Iterator[None]:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield
