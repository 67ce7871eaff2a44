"""Opening the files of --ephemeris."""

from pathlib import Path

from skyfield.jpllib import SpiceKernel

from ..core.errors import InputError
from ..core.files import PathLike, is_kernel
from ..core.options import Ephemeris, as_list
from ..references.horizons import HorizonsFile
from ..references.kernel_file import KernelFile, borrow_kernel, de440_path, open_kernel
from ..references.reference import Reference


def load_reference(ephemeris: Ephemeris | None) -> Reference:
    """The reference that is made of these files, or DE440 if there are none."""
    return Reference([_open(one) for one in as_list(ephemeris)])


def _open(given: PathLike | SpiceKernel) -> KernelFile | HorizonsFile:
    if isinstance(given, SpiceKernel):
        return borrow_kernel(given)
    path = de440_path() if str(given).lower() == "de440" else Path(given)
    if is_kernel(path):
        return open_kernel(path)
    from ..reading.catalogues.horizons import read_horizons  # most runs need not wait for it

    if file := read_horizons(path):
        return file
    what = "neither a JPL kernel nor Horizons output" if path.stat().st_size else "empty"
    raise InputError(
        f"{path} is {what}. --ephemeris takes a planetary kernel (.bsp) or a Horizons VECTORS file."
    )
