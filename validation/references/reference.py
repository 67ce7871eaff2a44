"""The reference of a run: kernels, Horizons files, or both."""

import hashlib
import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from kepler.constants import Array

from ..core.bodies import PLANETS, label
from ..core.designations import known_as
from ..core.errors import InputError
from ..core.files import PathLike, is_kernel
from ..core.source import PositionsOf, Samples, Source
from ..core.wording import printable
from .kernel import Kernel, de440_path


class Reference(Source):
    """The truth of a run: DE440, or the kernels and Horizons files that are given.

    If a Horizons file and a kernel have the same body, the Horizons file is used.
    """

    kind = "ephemeris"

    def __init__(self, files: PathLike | Sequence[PathLike] | None = None) -> None:
        given = [files] if isinstance(files, str | os.PathLike) else files or ["de440"]
        paths = [de440_path() if str(file).lower() == "de440" else Path(file) for file in given]
        kernels = [path for path in paths if is_kernel(path)]
        self.files = [printable(path.name) for path in paths]
        self.kernel = Kernel(kernels) if kernels else None
        self._sources: dict[str, Source] = {}
        self._own_keys: dict[str, str] = {}
        names, identities, notes = [], [], []
        if self.kernel:
            self._sources = dict.fromkeys(self.kernel.bodies, self.kernel)
            names, identities = [self.kernel.name], [self.kernel.identity]
        tables = self._read_horizons([path for path in paths if path not in kernels])
        for body, samples in sorted(tables.items()):
            self._sources.pop(known_as(body, self._sources), None)
            self._sources[body] = samples
            identities.append(f"{body}:{_digest(samples, body)}")
            notes += samples.notes
        self.identity = " + ".join(identities)
        if tables:
            names.append("Horizons")
        super().__init__(" + ".join(names), [*self._sources], notes)

    def answer_to(self, bodies: Iterable[str]) -> None:
        """Accept these keys of a model too, for small bodies that it spells differently."""
        small = [body for body in self._sources if body not in PLANETS]
        if small:
            for body in bodies:
                if body not in self._sources and (own := known_as(body, small)) != body:
                    self._own_keys[body] = own
        self.bodies = (*self._sources, *self._own_keys)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        source, key = self._find(body)
        return source.positions_km(key, jd_tdb)

    def own_dates(self, body: str) -> Array | None:
        source, key = self._find(body)
        return source.own_dates(key)

    def on(self, jd_tdb: Array) -> PositionsOf:
        lookups = {source: source.on(jd_tdb) for source in set(self._sources.values())}

        def positions_km(body: str, part: slice) -> Array:
            source, key = self._find(body)
            return lookups[source](key, part)

        return positions_km

    def require(self, body: str, jd_tdb: Array) -> None:
        """Refuse dates that the kernel does not cover, before any work is spent on them."""
        source, key = self._find(body)
        if isinstance(source, Kernel):
            source.require(key, jd_tdb)

    def sun_km(self, jd_tdb: Array) -> Array:
        """The Sun's position from the barycentre."""
        return self.any_kernel.sun_km(jd_tdb)

    @cached_property
    def any_kernel(self) -> Kernel:
        """The kernel or, if there is none, DE440."""
        return self.kernel or Kernel([de440_path()])

    def _find(self, body: str) -> tuple[Source, str]:
        key = self._own_keys.get(body, body)
        return self._sources[key], key

    def _read_horizons(self, paths: list[Path]) -> dict[str, Samples]:
        tables: dict[str, Samples] = {}
        for path in paths:
            # Imported here, so that a run without Horizons files does not wait for them.
            from ..reading.catalogues.horizons import read_horizons
            from .vectors import read_vectors

            file = read_horizons(path)
            if file is None:
                what = (
                    "neither a JPL kernel nor Horizons output" if path.stat().st_size else "empty"
                )
                raise InputError(
                    f"{path} is {what}. --ephemeris takes a planetary kernel (.bsp) or a "
                    "Horizons VECTORS file."
                )
            if file.body in tables:
                raise InputError(
                    f"{tables[file.body].name} and {path.name} both hold {label(file.body)}. "
                    "Give only one Horizons file for each body."
                )
            tables[file.body] = read_vectors(file, lambda: self.any_kernel)
        return tables


def _digest(samples: Samples, body: str) -> str:
    dates, positions = samples.samples[body]
    whole_km = np.rint(positions).astype("<i8")  # the last bits differ between processors
    return hashlib.sha256(np.round(dates, 6).tobytes() + whole_km.tobytes()).hexdigest()[:12]
