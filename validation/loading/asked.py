"""From a job's arguments back to the command line that means the same.

Pages get published, so a path from outside the working folder is written without its folders.
"""

import os
import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from skyfield.jpllib import SpiceKernel

from ..core.asked import Asked
from ..core.dates import format_exactly, parse_date
from ..core.files import PathLike
from ..core.model import Model
from ..core.options import as_list
from ..running.naming import RUN, code_in, command_in
from .opening import ModelLike

#: Stands for a model that is a Python object.
PLACEHOLDER = "MODEL"
_SCOPE = ("start", "end", "step", "bodies")
_FLAGS = {"columns": "--column", "pairs": "--pair", "budgets": "--max", "claim_percent": "--claim"}
_DATES, _PATHS = ("start", "end", "epoch"), ("ephemeris", "python", "out")


def as_asked(
    command: Sequence[str],
    models: Sequence[tuple[ModelLike, Model]],
    options: Mapping[str, Any],
    own: Mapping[str, Any],
) -> Asked:
    """Write a job as its command, which begins with these words and goes on with the models.

    `models` has each model as it was given, and as it was loaded. `options` are those that all
    commands share, and `own` this command's own, both by their names in Python.
    """
    scope = {name: options.get(name) for name in _SCOPE}
    reading = {n: value for n, value in options.items() if n not in (*_SCOPE, "dates", "progress")}
    names = [_model_word(given) for given, _ in models]
    whole = shlex.join(["kepler", *command, *names, *_words(scope | reading | dict(own))])

    only_built_in = all(model.provenance.is_built_in for _, model in models)
    for_each = []
    for given, model in models:
        # Beside a user's model, the options that say how to read one are about that one.
        is_a_bystander = model.provenance.is_built_in and not only_built_in
        needed = {"ephemeris": reading.get("ephemeris")} if is_a_bystander else reading
        for_each.append([_model_word(given, model.provenance.found_call), *_words(needed)])

    scope_words = list(_words(scope))
    flags = dict(zip(scope_words[::2], scope_words[1::2], strict=True))
    return Asked(whole, _introduction([given for given, _ in models], options), for_each, flags)


def _introduction(models: Sequence[ModelLike], options: Mapping[str, Any]) -> str:
    """Write the words before the command, with whatever it cannot say or must be given."""
    names, text = [_model_word(model) for model in models], "The command that makes this page"
    if PLACEHOLDER in names:
        text += f", with a file in place of {PLACEHOLDER}, which was a Python object"
    if options.get("dates") is not None:
        text += ", but for its dates, which were listed in Python"
    if "-" in names:
        text += ", with the model on standard input"
    files = [model for model in models if isinstance(model, str | os.PathLike)]
    if any(map(_is_outside, files + as_list(options.get("ephemeris")))):
        text += ". In all of these commands, add the folders that your files are in"
    return f"{text}:"


def _model_word(model: ModelLike, found_call: str = "") -> str:
    """Write a model as one word of a command, with the call that was found in place of a name."""
    if command := command_in(model):
        return RUN + command.without_folders
    if code := code_in(model):
        return f"{_path_word(code.where)}:{found_call or code.text}"
    return _path_word(model) if isinstance(model, str | os.PathLike) else PLACEHOLDER


def _is_outside(given: Any) -> bool:
    """Whether a model or a file is named by an absolute path that is not in the working folder."""
    if command := command_in(given):
        return command.text != command.without_folders
    path = Path(given.path if isinstance(given, SpiceKernel) else given)
    return path.is_absolute() and not path.is_relative_to(Path.cwd())


def _path_word(path: PathLike) -> str:
    """The path as typed if it is relative; else from the working folder, or by its name alone."""
    if not (whole := Path(path)).is_absolute():
        return os.fspath(path)
    return (
        whole.relative_to(Path.cwd()).as_posix() if whole.is_relative_to(Path.cwd()) else whole.name
    )


def _words(options: Mapping[str, Any]) -> Iterator[str]:
    """Write options as flags and values. One that is None or False was not given."""
    for name, value in options.items():
        flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
        if value is True:
            yield flag
        elif value is not None and value is not False:
            for text in _values(name, value):
                yield from (flag, text)


def _values(name: str, value: Any) -> list[str]:
    """Write an option's value: once for each time that the flag must be repeated."""
    if name == "columns":
        return [f"{header}={field}" for header, field in value.items()]
    if name in _DATES and not isinstance(value, str | int):
        return [format_exactly(parse_date(value))]
    values = as_list(value)
    if name in _PATHS:
        return [_path_word(one.path if isinstance(one, SpiceKernel) else one) for one in values]
    texts = [str(one).removesuffix(".0") if isinstance(one, float) else str(one) for one in values]
    return [",".join(texts)] if name == "bodies" else texts
