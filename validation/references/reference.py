"""The reference of a run: kernels, Horizons files, or both."""

import copy
import hashlib
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from kepler.constants import Array

from ..core.bodies import PLANETS, label
from ..core.coverage import Coverage
from ..core.designations import known_as
from ..core.errors import InputError
from ..core.source import Samples
from ..core.wording import printable
from .horizons import HorizonsFile
from .kernel import Kernel, SunCache, de440
from .kernel_file import KernelFile, de440_path
from .vectors import read_vectors


class Reference:
    """The truth of a run, from the Sun and in the J2000 ecliptic. Without files it is DE440.

    A Horizons file takes its body over from any kernel.
    """

    def __init__(self, files: Sequence[KernelFile | HorizonsFile] = ()) -> None:
        kernels = [file for file in files if isinstance(file, KernelFile)]
        #: Beside Horizons files alone, DE440 still says where Earth and the barycentre are.
        self.kernel = Kernel(kernels) if kernels else de440()
        self.files = [printable(file.path.name) for file in files] or [de440_path().name]
        self.notes: list[str] = []
        self._sources: dict[str, Kernel | Samples] = {}
        self._other_spellings: dict[str, str] = {}
        names, identities = [], []
        if kernels or not files:
            self._sources = dict.fromkeys(self.kernel.bodies, self.kernel)
            names, identities = [self.kernel.name], [self.kernel.identity]
        horizons = _by_body([file for file in files if isinstance(file, HorizonsFile)])
        for body, file in sorted(horizons.items()):
            samples, notes = read_vectors(file, self.kernel)
            self._sources.pop(known_as(body, self._sources), None)
            self._sources[body] = samples
            self.notes += notes
            identities.append(f"{body}:{_digest(*samples.by_body[body])}")
        self.name = " + ".join([*names, "Horizons"] if horizons else names)
        #: What a baseline holds, to know the same reference again.
        self.identity = " + ".join(identities)
        self.bodies = tuple(self._sources)

    def answering_to(self, bodies: Iterable[str]) -> "Reference":
        """A copy that also takes a model's keys for the small bodies that it spells otherwise."""
        small = [body for body in self._sources if body not in PLANETS]
        others = (body for body in bodies if small and body not in self._sources)
        wider = copy.copy(self)
        wider._other_spellings = {b: own for b in others if (own := known_as(b, small)) != b}
        wider.bodies = (*self._sources, *wider._other_spellings)
        return wider

    def key_of(self, body: str) -> str:
        """Its own key for one of its `bodies`."""
        return self._other_spellings.get(body, body)

    def coverage(self, body: str) -> Coverage:
        """The dates on which it knows where the body is."""
        return self._source_of(body).coverage(self.key_of(body))

    def own_dates(self, body: str) -> Array | None:
        """The dates of the body's Horizons file, or None if it is from a kernel."""
        return self.coverage(body).dates

    def require(self, body: str, jd_tdb: Array) -> None:
        """Refuse dates that the kernel does not cover, before any work is spent on them."""
        if self._source_of(body) is self.kernel:
            self.kernel.require(self.key_of(body), jd_tdb)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        """The body's positions, of shape (n, 3)."""
        return self._source_of(body).positions_km(self.key_of(body), jd_tdb)

    def on(self, jd_tdb: Array) -> Callable[[str, slice], Array]:
        """`positions_km` by body and slice of these dates. A slice's Sun is worked out once."""
        suns: dict[tuple[int, int], SunCache] = {}

        def positions_km(body: str, part: slice) -> Array:
            if self._source_of(body) is not self.kernel:
                return self.positions_km(body, jd_tdb[part])
            sun = suns.setdefault((part.start, part.stop), {})
            return self.kernel.chunk_km(self.key_of(body), jd_tdb[part], sun)

        return positions_km

    def _source_of(self, body: str) -> Kernel | Samples:
        return self._sources[self.key_of(body)]


def _by_body(files: Iterable[HorizonsFile]) -> dict[str, HorizonsFile]:
    by_body: dict[str, HorizonsFile] = {}
    for file in files:
        if earlier := by_body.get(known_as(file.body, by_body)):
            raise InputError(
                f"{earlier.path.name} and {file.path.name} both hold {label(file.body)}. "
                "Give only one Horizons file for each body."
            )
        by_body[file.body] = file
    return by_body


def _digest(dates: Array, positions: Array) -> str:
    whole_km = np.rint(positions).astype("<i8")  # the last bits differ between processors
    return hashlib.sha256(np.round(dates, 6).tobytes() + whole_km.tobytes()).hexdigest()[:12]
