"""Opening an engine that is run: FILE:FUNCTION, FILE:CALL, run:COMMAND or a callable."""

import os
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

from ..core.errors import InputError
from ..core.model import Model
from ..core.options import DEFAULT_TIMEOUT_SECONDS, ReadingOptions
from ..reading.document import Request
from ..running.naming import Code, Command
from .engine import Engine, engine_of_call


def open_code(
    code: Code,
    options: ReadingOptions,
    request: Request,
    trial_dates: Mapping[str, float],
    may_search: bool,
) -> list[Model]:
    """Load Python or JavaScript in a process of its own, and settle how it is called."""
    from ..running.opening import ways_to_open
    from .calls.judging import Judge
    from .calls.loading import CodeLoader

    python = options.get("python")
    ways = ways_to_open(code, None if python is None else os.fspath(python), _timeout(options))
    judge = Judge(code.name, options, request)
    return CodeLoader(code, judge, trial_dates, may_search).load(ways).readings()


def open_command(
    command: Command, options: ReadingOptions, request: Request, trial_dates: Mapping[str, float]
) -> list[Model]:
    """Start the command once, to see which bodies and coordinates it gives."""
    from ..running.command import CommandAsker

    asker = CommandAsker(command, request, _timeout(options))
    return Engine(asker, options, request.bodies, trial_dates).readings()


def open_callable(
    function: Callable[..., Any],
    name: str,
    options: ReadingOptions,
    request: Request,
    trial_dates: Mapping[str, float],
) -> list[Model]:
    """Take a callable as the plain call, in our own process."""
    from ..running.in_process import InProcessCall

    return engine_of_call(name, InProcessCall(function), options, request, trial_dates).readings()


def _timeout(options: ReadingOptions) -> float:
    seconds = options.get("timeout")
    if seconds is None:
        return DEFAULT_TIMEOUT_SECONDS
    if not isinstance(seconds, Real) or not float(seconds) > 0:
        raise InputError(f"--timeout is {seconds!r}, but it must be seconds above 0, like 60.")
    return float(seconds)
