"""Horizons VECTORS files as heliocentric positions in the J2000 ecliptic."""

import re

import numpy as np

from ..core.bodies import label
from ..core.errors import InputError
from ..core.frames import equator_to_ecliptic
from ..core.source import LARGEST_COORDINATE, Samples
from ..core.wording import printable
from .horizons import HorizonsFile
from .kernel import Kernel

# For these the planet's centre is kilometres or more from its system's barycentre.
_WITH_HEAVY_MOONS = ("(599)", "(699)", "(799)", "(899)", "(999)")
# These are longer versions of the same solutions.
_TWINS = {"DE431": "DE430", "DE441": "DE440"}


def read_vectors(file: HorizonsFile, kernel: Kernel) -> tuple[Samples, list[str]]:
    """Read the positions of the file's one body, in our convention; and any notes on that.

    The kernel says where the Sun is, if the file counts from the barycentre.
    """
    path = file.path
    if not {"X", "Y", "Z"} <= set(file.columns):
        raise InputError(
            f"{path} holds no X, Y and Z. Ask Horizons for a vector table with positions "
            "(EPHEM_TYPE=VECTORS, VEC_TABLE=1)."
        )
    file.require_geometric()
    barycentric = file.origin(allow_barycentre=True) == "barycentre"
    jd = file.dates_tdb()
    xyz = np.column_stack([file.numbers(axis) for axis in "XYZ"]) * file.km_per_length_unit()
    if np.abs(xyz).max() > LARGEST_COORDINATE:
        raise InputError(f"{path} holds an impossibly large position. Download it again.")
    if file.is_equatorial():
        xyz = equator_to_ecliptic(xyz)
    notes = []
    if barycentric:
        xyz = xyz - kernel.sun_km(jd)
        notes.append(f"{label(file.body)}'s vectors were moved from the barycentre to the Sun.")
        notes += _other_barycentre(file, kernel.name)
    if file.target.endswith(_WITH_HEAVY_MOONS):
        notes.append(f"Horizons gives the centre of {label(file.body)}, not its system barycentre.")
    dates, firsts = np.unique(jd, return_index=True)
    return Samples(printable(path.name), {file.body: (dates, xyz[firsts])}), notes


def _other_barycentre(file: HorizonsFile, kernel_name: str) -> list[str]:
    """A note if the file and the kernel are of different ephemerides, whose barycentres differ."""
    target, centre = file.sources()
    theirs, ours = _solutions_in(f"{centre} {target}"), _solutions_in(kernel_name)
    if not (target or centre) or (theirs and theirs[0] in ours):
        return []
    gap = "117 km" if {*theirs[:1], *ours[-1:]} == {"DE430", "DE440"} else "some way"
    return [
        f"The file's body is from {target or centre} and its barycentre from {centre or target}, "
        f"but the Sun that was subtracted is {kernel_name}'s. Their barycentres lie {gap} apart, "
        "which is in these errors. Ask Horizons for CENTER=500@10 to be rid of it."
    ]


def _solutions_in(text: str) -> list[str]:
    """The ephemerides that a text names, with DE441 counted as DE440 and DE431 as DE430."""
    return [_TWINS.get(name, name) for name in re.findall(r"DE\d+", text)]
