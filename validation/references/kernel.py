"""JPL's kernels as a source of positions from the Sun. Skyfield finds each body's chain."""

import graphlib
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cache, reduce
from typing import Any

import numpy as np
from skyfield.jpllib import SpiceKernel, SPICESegment, Stack
from skyfield.vectorlib import ReversedVector, VectorFunction

from kepler.constants import Array
from kepler.fast import CHUNK

from ..core.bodies import NUMBERS, body_key, in_a_sentence
from ..core.coverage import Coverage
from ..core.dates import format_date
from ..core.errors import InputError, NotCoveredError
from ..core.frames import equator_to_ecliptic
from .chebyshev import DOWNLOAD_AGAIN, Segment
from .kernel_file import KernelFile, de440_path, open_kernel

SUN = 10
# A planet other than Earth is the barycentre of itself and its moons.
NAIF_CODES = {"mercury": 1, "venus": 2, "earth": 399, "emb": 3, "mars": 4, "jupiter": 5}
NAIF_CODES |= {"saturn": 6, "uranus": 7, "neptune": 8, "pluto": 9, "moon": 301, "sun": SUN}
# For a kernel without those barycentres: these planets' centres lie within a metre of them.
_CENTRES = {"mercury": 199, "venus": 299, "mars": 499}
# NAIF's code for a numbered asteroid is its number plus 2,000,000 or, more recently, 20,000,000.
_ASTEROID_CODES = (range(2_000_001, 3_000_000), range(20_000_001, 30_000_000))

#: Holds the Sun's position from the barycentre on some dates, once it has been worked out.
SunCache = dict[int, Array]


class Kernel:
    """One or more kernel files. Where segments overlap the later one counts, as in SPICE."""

    def __init__(self, files: Sequence[KernelFile]) -> None:
        self.name = " + ".join(dict.fromkeys(file.name for file in files))
        self.identity = " + ".join(dict.fromkeys(file.identity for file in files))
        self._segments = _by_target([segment for file in files for segment in file.segments])
        self._skyfield = _Joined(self.name, self._segments)
        self._codes = _codes_by_body(self._segments)
        self._from_the_sun: dict[str, VectorFunction] = {}
        self._coverage: dict[str, Coverage] = {}
        for body, code in self._codes.items():
            if body == "sun":
                self._coverage[body] = Coverage()
                continue
            with suppress(KeyError):  # no chain leads from it to the Sun
                self._from_the_sun[body] = self._skyfield.from_the_sun(code)
                self._coverage[body] = self._coverage_of(self._from_the_sun[body])
        self.bodies = tuple(body for body, own in self._coverage.items() if own.intervals)
        if self.bodies == ("sun",):
            raise InputError(
                f"{self.name} holds no planet together with the Sun. "
                "Give a planetary kernel, such as de421.bsp."
            )

    def coverage(self, body: str) -> Coverage:
        """The dates on which every link between the body and the Sun is there."""
        if body not in self.bodies:
            raise NotCoveredError(
                f"{self.name} does not have {in_a_sentence(body)}, which is needed here. Give a "
                "kernel that does; --ephemeris de440 can stand before this one."
            )
        return self._coverage[body]

    def require(self, body: str, jd_tdb: Array) -> None:
        """Refuse dates outside the body's segments, on which Skyfield might extrapolate."""
        self._require(self.coverage(body), body, jd_tdb)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        """The body's positions from the Sun, in the J2000 ecliptic. Shape (n, 3)."""
        xyz = np.empty((3, len(jd_tdb)))
        for start in range(0, len(jd_tdb), CHUNK):
            part = slice(start, start + CHUNK)
            xyz[:, part] = self.chunk_km(body, jd_tdb[part], {}).T
        return xyz.T

    def chunk_km(self, body: str, jd_tdb: Array, sun: SunCache) -> Array:
        """`positions_km` in one pass. Bodies on the same dates can share `sun`, to save time."""
        self.require(body, jd_tdb)
        xyz = np.zeros((3, len(jd_tdb)))
        for link in _links_of(self._from_the_sun[body]) if body != "sun" else ():
            if isinstance(link, ReversedVector):  # the step from the Sun to the barycentre
                if link.center not in sun:
                    sun[link.center] = self._link_km(link.center, jd_tdb, "sun")
                xyz -= sun[link.center]
            else:
                xyz += self._link_km(link.target, jd_tdb, body)
        return equator_to_ecliptic(xyz.T)

    def sun_km(self, jd_tdb: Array) -> Array:
        """The Sun's position from the solar system's barycentre."""
        links = _links_of(self.from_the_barycentre("sun", jd_tdb))
        xyz = np.sum([self._link_km(link.target, jd_tdb, "sun") for link in links], axis=0)
        return equator_to_ecliptic(xyz.T)

    def from_the_sun(self, body: str) -> VectorFunction:
        """Skyfield's own vector from the Sun to the body."""
        return self._from_the_sun[body]

    def from_the_barycentre(self, body: str, jd_tdb: Array) -> VectorFunction:
        """Skyfield's own vector from the barycentre to the body, for use on these dates."""
        self.require_from_the_barycentre(body, jd_tdb)
        return self._skyfield[self._codes[body]]

    def require_from_the_barycentre(self, body: str, jd_tdb: Array) -> None:
        """Refuse dates on which the kernel lacks a link between the barycentre and the body."""
        self.require(body, jd_tdb)
        try:
            vector = self._skyfield[self._codes[body]]
        except KeyError:
            raise NotCoveredError(
                f"{self.name} does not lead from the Sun to the solar system's barycentre. Put "
                "--ephemeris de440 before it."
            ) from None
        self._require(self._coverage_of(vector), body, jd_tdb)

    def _require(self, coverage: Coverage, body: str, jd: Array) -> None:
        if not (inside := coverage.includes(jd)).all():
            raise NotCoveredError(
                f"{self.name} covers {in_a_sentence(body)} from {coverage}, not on "
                f"{format_date(jd[~inside][0])}. Choose dates within that, or give another "
                "--ephemeris."
            )

    def _coverage_of(self, vector: VectorFunction) -> Coverage:
        links = _links_of(vector)
        targets = (
            link.center if isinstance(link, ReversedVector) else link.target for link in links
        )
        stretches = ([(s.spk.start_jd, s.spk.end_jd) for s in self._segments[t]] for t in targets)
        return reduce(Coverage.shared_with, map(Coverage.between, stretches))

    def _link_km(self, target: int, jd: Array, body: str) -> Array:
        """The target's position from its centre, by the last segment that has each date."""
        name, segments = in_a_sentence(body), self._segments[target]
        if len(segments) == 1:
            return segments[0].xyz_km(jd, name)
        xyz, wanted = np.empty((3, len(jd))), np.ones(len(jd), dtype=bool)
        for segment in reversed(segments):
            inside = wanted & (segment.spk.start_jd <= jd) & (jd <= segment.spk.end_jd)
            if inside.any():
                xyz[:, inside] = segment.xyz_km(jd[inside], name)
                wanted &= ~inside
        return xyz


@cache
def de440() -> Kernel:
    """The default ephemeris."""
    return Kernel([open_kernel(de440_path())])


class _Joined(SpiceKernel):  # type: ignore[misc]
    """Skyfield's kernel over the segments of several files."""

    def __init__(self, name: str, by_target: dict[int, list[Segment]]) -> None:
        self.path = self.filename = name
        self.segments = [
            SPICESegment(self, segment.spk) if segment.is_chebyshev else _Unread(segment.spk)
            for segments in by_target.values()
            for segment in segments
        ]

    def from_the_sun(self, code: int) -> VectorFunction:
        """Chain the segments from the Sun to a body. Raises KeyError if they do not meet."""
        own = [segment for segment in self.segments if segment.target == code]
        if own and own[0].center == SUN:  # as for asteroids, whose kernels need not have the Sun
            return Stack(own)
        return self[code] - self[SUN]


class _Unread(VectorFunction):  # type: ignore[misc]
    """Keeps the place in a chain of a segment that Skyfield cannot read. `Segment` refuses it."""

    def __init__(self, spk: Any) -> None:
        self.center, self.target, self.spk_segment = spk.center, spk.target, spk


def _links_of(vector: VectorFunction) -> Sequence[VectorFunction]:
    """The vectors that add up to this one: for Earth, Sun to barycentre to EMB to Earth."""
    return getattr(vector, "vector_functions", [vector])


def _by_target(segments: Sequence[Segment]) -> dict[int, list[Segment]]:
    """Group the segments. Skyfield takes one centre for each target, so that of the last counts."""
    centres = {int(segment.spk.target): int(segment.spk.center) for segment in segments}
    try:
        graphlib.TopologicalSorter({target: [c] for target, c in centres.items()}).prepare()
    except graphlib.CycleError:  # Skyfield would follow it for ever
        raise InputError(
            f"The segments of {segments[-1].path} lead round in a circle. {DOWNLOAD_AGAIN}"
        ) from None
    by_target: dict[int, list[Segment]] = {}
    for segment in segments:
        if segment.spk.center == centres[segment.spk.target]:
            by_target.setdefault(int(segment.spk.target), []).append(segment)
    return by_target


def _codes_by_body(codes: Collection[int]) -> dict[str, int]:
    """Name the codes that are of the Sun, the Moon, a planet or a numbered asteroid."""
    found = {body: code for body, code in NAIF_CODES.items() if code in codes}
    found["sun"] = SUN  # it is the origin, so it needs no segment
    found |= {b: code for b, code in _CENTRES.items() if b not in found and code in codes}
    names = {number: name for name, number in NUMBERS.items()}
    for code in codes:
        for asteroids in _ASTEROID_CODES:
            if code in asteroids:
                number = asteroids.index(code) + 1
                found[body_key(names.get(number, str(number)))] = code
    return found
