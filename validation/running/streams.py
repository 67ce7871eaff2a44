"""Keeping what a user's code prints and reads apart from our own input and output."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path


@contextmanager
def own_streams() -> Iterator[None]:
    """Send what the user's code prints to standard error, and give it nothing to read.

    That holds for C code and child processes too. A script that asks for input fails at once,
    where it would have waited for ever.
    """
    printed, typed = sys.__stdout__ or sys.stdout, sys.stdin
    printed.flush()
    with (
        Path(os.devnull).open() as nothing,
        _redirected(0, nothing.fileno()),
        _redirected(1, 2),
        redirect_stdout(sys.stderr),
    ):
        sys.stdin = nothing
        try:
            yield
        finally:
            sys.stdin = typed
            printed.flush()


@contextmanager
def _redirected(descriptor: int, to: int) -> Iterator[None]:
    saved = os.dup(descriptor)
    os.dup2(to, descriptor)
    try:
        yield
    finally:
        os.dup2(saved, descriptor)
        os.close(saved)
