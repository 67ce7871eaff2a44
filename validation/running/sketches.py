"""A sketch is a value of the user's code as JSON. This turns one back into Python's values.

Numbers, texts, lists and mappings stand for themselves. Two forms are special:

    {"#floats": BASE64, "shape": [4, 3]}              an array of doubles
    {"#object": ROUTE, "names": ["x"], "text": REPR}  a Python object, which stays in the child
"""

from base64 import b64decode, b64encode
from collections.abc import Callable
from typing import Any

import numpy as np

from kepler.constants import Array

from .answers import Route
from .python.answers import NUMBERS

#: Gets from the child what stands at the end of a route into the same answer.
Fetch = Callable[[Route], Any]


class RemoteObject:
    """Stands for an object in the child. Its attributes are fetched as they are read."""

    def __init__(self, sketch: dict[str, Any], fetch: Fetch) -> None:
        self._sketch, self._fetch = sketch, fetch

    def __dir__(self) -> list[str]:
        return list(self._sketch["names"])

    def __getattr__(self, name: str) -> Any:
        if name not in self._sketch["names"]:
            raise AttributeError(name)
        return self._member(name)

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        return np.asarray(self._member(NUMBERS))

    def __repr__(self) -> str:
        return str(self._sketch["text"])

    def _member(self, step: str) -> Any:
        return self._fetch((*self._sketch["#object"], step))


def packed(numbers: Array) -> dict[str, str]:
    """Sketch a list of numbers, to be sent to the child."""
    return {"#floats": b64encode(numbers.tobytes()).decode()}


def from_sketch(sketch: dict[str, Any], fetch: Fetch) -> Any:
    """Read a JSON object that may be one of the two special forms. It suits `object_hook`."""
    if "#floats" in sketch:
        numbers = np.frombuffer(b64decode(sketch["#floats"])).reshape(sketch["shape"])
        return numbers if numbers.ndim else numbers.item()
    return RemoteObject(sketch, fetch) if "#object" in sketch else sketch
