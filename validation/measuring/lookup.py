"""One position or one distance, with the reference's beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Unpack, cast

import numpy as np

from kepler.constants import Array

from ..core.bodies import find_body, label, unknown_body
from ..core.dates import DateLike, parse_date
from ..core.errors import InputError, NotCoveredError
from ..core.options import LookupOptions, Options, ReadingOptions
from ..core.source import Source
from ..models.loading import ModelLike
from .inputs import Inputs, load_inputs
from .metrics import distance_errors


@dataclass(frozen=True)
class Lookup:
    """What positions and distances share. Without a reference, a note says why."""

    model: str
    reference: str
    bodies: tuple[str, ...]
    jd_tdb: float
    notes: list[str]

    def to_dict(self) -> dict[str, Any]:
        """The document that --json prints."""
        return dict(vars(self))


@dataclass(frozen=True)
class Position(Lookup):
    """Where the model and the reference put a body."""

    model_km: list[float]
    reference_km: list[float] | None
    error_km: float | None


@dataclass(frozen=True)
class Distance(Lookup):
    """How far apart the model and the reference put two bodies."""

    model_km: float
    reference_km: float | None
    error_km: float | None
    error_percent: float | None


def position(
    body: str, date: DateLike, model: ModelLike = "article", **options: Unpack[LookupOptions]
) -> Position:
    """One body's position on one date."""
    inputs, jd = load_for_date(model, [body], date, options)
    return position_on(
        inputs.models[0], inputs.reference, find_body(body, inputs.models[0].bodies), jd
    )


def distance(
    first: str,
    second: str,
    date: DateLike,
    model: ModelLike = "article",
    **options: Unpack[LookupOptions],
) -> Distance:
    """The distance between two bodies, of which one may be the Sun, on one date."""
    inputs, jd = load_for_date(model, [first, second], date, options)
    first, second = (find_body(name, inputs.models[0].bodies) for name in (first, second))
    return distance_on(inputs.models[0], inputs.reference, first, second, jd)


def load_for_date(
    model: ModelLike, bodies: str | Sequence[str] | None, date: DateLike, options: ReadingOptions
) -> tuple[Inputs, float]:
    """The inputs of a command that looks at one date, and that date."""
    on_date = cast(Options, {**options, "bodies": bodies, "start": date})
    return load_inputs([model], on_date), parse_date(date)


def position_on(model: Source, reference: Source, body: str, jd: float) -> Position:
    """`position`, for sources that are loaded already."""
    about, modelled, true = _look_up(model, reference, (body,), jd)
    if true is None:
        return Position(*about, modelled[0].tolist(), None, None)
    error = float(np.linalg.norm(modelled[0] - true[0]))
    return Position(*about, modelled[0].tolist(), true[0].tolist(), error)


def distance_on(model: Source, reference: Source, first: str, second: str, jd: float) -> Distance:
    """`distance`, for sources that are loaded already."""
    if first == second:
        raise InputError(f"Both bodies are {label(first)}. Name two different ones.")
    about, modelled, true = _look_up(model, reference, (first, second), jd)
    model_km = np.linalg.norm(modelled[1] - modelled[0])
    if true is None:
        return Distance(*about, float(model_km), None, None, None)
    true_km = np.linalg.norm(true[1] - true[0])
    error_km, percent = distance_errors(np.asarray(model_km), np.asarray(true_km))
    return Distance(*about, float(model_km), float(true_km), float(error_km), float(percent))


def _look_up(
    model: Source, reference: Source, bodies: tuple[str, ...], jd: float
) -> tuple[tuple[str, str, tuple[str, ...], float, list[str]], list[Array], list[Array] | None]:
    notes = [*model.notes, *reference.notes, *model.validity_notes(jd, jd)]
    notes += model.stand_in_notes(bodies)
    modelled = []
    for body in bodies:
        key = "sun" if body == "sun" else model.key_of(body)
        if key is None:
            raise unknown_body(body, model.name, model.bodies)
        modelled.append(_at(model, key, jd))
    try:
        true = [_at(reference, body, jd) for body in bodies]
    except NotCoveredError as reason:
        true = None
        notes.append(f"No reference value: {reason}")
    return (model.name, reference.name, bodies, jd, notes), modelled, true


def _at(source: Source, body: str, jd: float) -> Array:
    if body == "sun":
        return np.zeros(3)
    if body not in source.bodies:
        raise NotCoveredError(
            f"{source.name} does not have {label(body)}. A Horizons VECTORS file given with "
            "--ephemeris can supply it."
        )
    return np.asarray(source.positions_km(body, np.array([jd]))[0])
