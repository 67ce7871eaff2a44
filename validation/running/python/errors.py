"""An error of the user's code: in words, and as the place where it arose."""

from __future__ import annotations

import os
import sys
import traceback
from pathlib import Path
from typing import Any

OUR_FOLDERS = tuple(
    str(Path(__file__).parents[3] / package) + os.sep for package in ("kepler", "validation")
)
_REMEDIES = {
    ImportError: (
        f"That was in Python {sys.version.split()[0]}. If your project has an interpreter with "
        "its own packages, name it with --python PATH, as in --python .venv/bin/python."
    ),
    EOFError: 'It gets no input here: put what asks for some under `if __name__ == "__main__":`.',
}


def describe(error: BaseException) -> dict[str, Any]:
    """Make the reply for an error: its text with the line, its place, and any remedy."""
    remedy = next((text for kind, text in _REMEDIES.items() if isinstance(error, kind)), "")
    return {"error": _with_its_line(error), "place": _place_of(error), "remedy": remedy}


def _with_its_line(error: BaseException) -> str:
    """Word the error, with the innermost line of the user's own code that led to it."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(("<", *OUR_FOLDERS))
    ]
    installed = (sys.prefix, sys.base_prefix)
    own = [frame for frame in frames if not frame.filename.startswith(installed)]
    text = f"{type(error).__name__}: {error}"
    # These two name their own place, and the frames may be only those of importing.
    frames = own if isinstance(error, (SyntaxError, ImportError)) else own or frames
    if not frames:
        return text
    return f"{text} ({Path(frames[-1].filename).name}, line {frames[-1].lineno}: {frames[-1].line})"


def _place_of(error: BaseException) -> list[str]:
    """List the kind of error, and the exact spot in each call that led to it."""
    place, step = [type(error).__name__], error.__traceback__
    for frame in traceback.extract_tb(step):
        assert step
        # Python gives columns from 3.11, and from then on its offsets shift as it optimises.
        spot = [getattr(frame, name, step.tb_lasti) for name in ("colno", "end_colno")]
        if not frame.filename.startswith(OUR_FOLDERS):
            place.append(f"{frame.filename}:{frame.lineno}:{spot}")
        step = step.tb_next
    # Code that wraps every error in one of its own raises that at one place, whatever the cause.
    cause = None if isinstance(error, KeyError) else error.__context__
    return place if cause is None else place + _place_of(cause)
