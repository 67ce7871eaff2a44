"""For an engine that is not Keplerian: how others do, and whether its error drifts."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from kepler.constants import Array

from ...core.bodies import label
from ...core.convention import Convention
from ...core.dates import format_span
from ...core.frames import rms_length
from ...core.model import Model
from ...core.span import spread
from ...core.wording import counted, figure, listing
from ...loading.peers import PEER_NAMES, load_peer
from ...measuring.sides import completed
from ...published.tables import published_tables
from ..audit.measuring import Measurement
from ..leftovers import Leftover
from ..track import Track

# Some peers are slow.
DATES = 60
# The span is cut into so many parts. An error drifts if it differs so many times between them;
# or by less, if it only grows or only shrinks.
PARTS, DRIFTS, DRIFTS_ONE_WAY = 3, 2.0, 1.3
_TABLES = ("jpl-1800-2050", "jpl-3000bc-3000ad")


def on_other_models(leftovers: Sequence[Leftover]) -> Iterator[str]:
    """Two remarks on the body that is worst, measured by what a fixed ellipse would do."""
    left = max(leftovers, key=lambda left: left.rms_km / left.expected_km)
    explanation, track = left.explanation, left.track.on(spread(left.track.jd, DATES))
    convention, errors = explanation.account.output_of(left.body).convention, {}
    for name, other in _other_models(explanation.subject.model.name):
        with suppress(ValueError):  # it has not that body, or not those dates
            errors[name] = _error_km(other, track, convention)
    with suppress(ValueError):
        own = np.subtract(*Measurement(explanation).both_km(track, explanation.causes))
        others = (
            f"{name} {figure(errors[name])} km" for name in sorted(errors, key=errors.__getitem__)
        )
        yield (
            f"On {counted(len(track.jd), 'date')} of the span, its {label(left.body)} is off by "
            f"{figure(rms_length(own))} km (RMS). Others, on the same dates: {listing(others)}."
        )
        every = np.subtract(*Measurement(explanation).both_km(left.track, explanation.causes))
        yield _on_drift(left.body, left.track.jd, every)


def _other_models(but: str) -> Iterator[tuple[str, Model]]:
    """JPL's tables and the peers that are installed, except the model of this name."""
    for name in _TABLES:
        yield published_tables()[name].title, Model.of_table(published_tables()[name].table)
    for name in (peer for peer in PEER_NAMES if peer != but):
        with suppress(ValueError):
            yield name, load_peer(name)


def _error_km(other: Model, track: Track, convention: Convention) -> float:
    """As if it gave what the engine gives, and from the same place."""

    def from_the_sun(body: str, jd: Array) -> Array:
        if (key := other.key_of(body)) is None:
            raise ValueError(body)
        return other.positions_km(key, jd)

    turn = track.turn(convention, track.jd)
    seen = turn.to_own(track.seen_km(from_the_sun, track.jd, convention))
    _, given = completed(seen, seen, track.gives)
    true = turn.to_own(track.true_km(track.body, track.jd, convention))
    return rms_length(np.subtract(*completed(given, true, track.gives)))


def _on_drift(body: str, jd: Array, errors_km: Array) -> str:
    parts = [
        (rms_length(errors_km[part]), format_span(*np.floor(jd[part[[0, -1]]] - 0.5) + 0.5))
        for part in np.array_split(np.arange(len(jd)), PARTS)
    ]
    (least_km, best), (most_km, worst) = min(parts), max(parts)
    is_one_way = parts in (sorted(parts), sorted(parts, reverse=True))
    if most_km <= (DRIFTS_ONE_WAY if is_one_way else DRIFTS) * least_km:
        return (
            f"{label(body)}'s error shows no clear drift: in each third of the span it is between "
            f"{figure(least_km)} and {figure(most_km)} km."
        )
    return (
        f"{label(body)}'s error drifts: it is {figure(least_km)} km from {best}, and "
        f"{figure(most_km)} km from {worst}."
    )
