"""The libraries that people would use in place of a table, brought to our conventions."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import NamedTuple

import numpy as np

from kepler.constants import AU_KM, J2000_JD, SECONDS_PER_DAY, Array

from ..core.bodies import PLANETS, label
from ..core.coverage import Coverage
from ..core.dates import format_span
from ..core.errors import InputError
from ..core.frames import equator_to_ecliptic
from ..core.model import Model, Provenance

_ERFA_BODIES = tuple(body for body in PLANETS if body not in ("earth", "pluto"))
# The years 1000 to 3000, outside which ERFA's plan94 warns.
_ERFA_VALID_JD = (2_086_295.0, 2_816_795.0)
_PYEPHEM_ZERO_JD = 2_415_020.0


def _erfa_au(erfa: ModuleType, body: str, jd: Array) -> Array:
    if body == "moon":
        return equator_to_ecliptic(erfa.moon98(jd, 0.0)["p"])
    # The bare ufunc returns its warning about the years as a status; our note covers that.
    states, _ = erfa.ufunc.plan94(jd, 0.0, _ERFA_BODIES.index(body) + 1)
    return equator_to_ecliptic(states["p"])


def _pyephem_au(ephem: ModuleType, body: str, jd: Array) -> Array:
    # PyEphem files Earth's heliocentric place under the Sun, and takes universal time.
    planet = ephem.Sun() if body == "earth" else getattr(ephem, body.capitalize())()
    spherical = []
    for day in (jd - _PYEPHEM_ZERO_JD).tolist():
        planet.compute(day - ephem.delta_t(day) / SECONDS_PER_DAY)
        radius = planet.earth_distance if body in ("earth", "moon") else planet.sun_distance
        # Its angles are of date; only its own model of precession undoes that exactly.
        of_date = ephem.Ecliptic(planet.hlon, planet.hlat, epoch=day)
        spherical.append((*ephem.Ecliptic(of_date, epoch=ephem.J2000).get(), radius))
    lon, lat, r = np.array(spherical).T
    return np.column_stack(
        [r * np.cos(lat) * np.cos(lon), r * np.cos(lat) * np.sin(lon), r * np.sin(lat)]
    )


def _astronomy_engine_au(astronomy: ModuleType, body: str, jd: Array) -> Array:
    planet = astronomy.Body[label(body)]
    days = (jd - J2000_JD).tolist()
    # Universal time is worked out here, as its FromTerrestrialTime never returns on some dates.
    times = (
        astronomy.Time(tt - astronomy.DeltaT_EspenakMeeus(tt) / SECONDS_PER_DAY, tt) for tt in days
    )
    vector_at = astronomy.GeoMoon if body == "moon" else partial(astronomy.HelioVector, planet)
    return equator_to_ecliptic(np.array([(v.x, v.y, v.z) for v in map(vector_at, times)]))


class _Peer(NamedTuple):
    module: str
    bodies: tuple[str, ...]
    positions_au: Callable[[ModuleType, str, Array], Array]
    #: None for one that takes arrays, and is as quick as a table.
    dates_at_once: int | None = 512
    valid_jd: tuple[float, float] | None = None


_PEERS = {
    "erfa": _Peer("erfa", _ERFA_BODIES, _erfa_au, dates_at_once=None, valid_jd=_ERFA_VALID_JD),
    "pyephem": _Peer("ephem", tuple(body for body in PLANETS if body != "emb"), _pyephem_au),
    "astronomy-engine": _Peer("astronomy", PLANETS, _astronomy_engine_au),
}
PEER_NAMES = tuple(_PEERS)


@dataclass(frozen=True)
class PeerSource:
    """A peer library, which has been imported. Its Moon is from Earth."""

    name: str
    module: ModuleType

    @property
    def bodies(self) -> tuple[str, ...]:
        return (*_PEERS[self.name].bodies, "moon")

    def coverage(self, body: str) -> Coverage:
        return Coverage()

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        au = _PEERS[self.name].positions_au(self.module, body, jd_tdb)
        if not np.isfinite(au).all():
            raise InputError(
                f"{self.name} has no position of {label(body)} within "
                f"{format_span(jd_tdb.min(), jd_tdb.max())}. Use dates nearer the present."
            )
        return au * AU_KM


def load_peer(name: str) -> Model:
    """Import a peer. If it is missing, the error gives the command that installs it."""
    peer = _PEERS[name]
    try:
        source = PeerSource(name, importlib.import_module(peer.module))
    except ImportError:
        raise InputError(
            f"{name} needs the extra `peers`. In a clone of kepler-validation run: "
            'pip install ".[peers]" (or anywhere: pip install pyerfa ephem astronomy-engine)'
        ) from None
    provenance = Provenance(is_built_in=True)
    return Model(
        source,
        "peer",
        valid_jd=peer.valid_jd,
        dates_at_once=peer.dates_at_once,
        provenance=provenance,
    )
