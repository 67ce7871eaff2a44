"""`leaderboard`: every built-in table and peer library, measured on one span."""

from dataclasses import replace
from typing import Unpack

from kepler import BUILTIN_NAMES

from ..core.errors import InputError
from ..core.options import Options
from ..loading.inputs import load_inputs
from ..loading.opening import built_in_model
from ..loading.peers import PEER_NAMES
from ..measuring.inputs import Inputs
from ..measuring.leaderboard import Leaderboard, rank


def leaderboard(**options: Unpack[Options]) -> Leaderboard:
    """Measure every built-in table and peer. The options are those of `compare`."""
    return leaderboard_on(load_inputs([], options))


def leaderboard_on(inputs: Inputs) -> Leaderboard:
    """Measure them on the span, bodies and reference of `inputs`, whatever its models are."""
    models, notes = [], []
    for name in (*BUILTIN_NAMES, *PEER_NAMES):
        try:
            models.append(built_in_model(name))
        except InputError as reason:  # a peer that is not installed
            notes.append(f"{name} is left out. {reason}")
    published = [name for name in BUILTIN_NAMES if not name.startswith("fitted")]
    return rank(replace(inputs, models=tuple(models)), published, notes)
