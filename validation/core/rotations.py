"""From the J2000 ecliptic to a model's own frame and axes, and back."""

import numpy as np
from skyfield import nutationlib
from skyfield.data.spice import inertial_frames
from skyfield.framelib import ICRS_to_J2000
from skyfield.precessionlib import compute_precession

from kepler import rotate_x
from kepler.constants import Array

from .convention import Axes, Convention, Frame, Light
from .frames import ARCSEC_PER_RAD

# Skyfield's names for the frames that stand still. Its matrices lead from the ICRF to each.
_FIXED_FRAMES = {
    Frame.EQUATORIAL: "J2000",
    Frame.ECLIPTIC_B1950: "ECLIPB1950",
    Frame.EQUATORIAL_B1950: "B1950",
}
_ECLIPTIC_TO_ICRF = np.transpose(inertial_frames["ECLIPJ2000"])

#: The frames' matrices for one set of dates, by frame and whether the equinox is the true one.
FrameCache = dict[tuple[Frame, bool], Array]


class Turn:
    """The rotation into one convention, on given dates. Points have shape (n, 3).

    Turns on the same dates can share `frames`, so that each frame is computed once.
    """

    def __init__(
        self, convention: Convention, jd_tdb: Array, frames: FrameCache | None = None
    ) -> None:
        frames = {} if frames is None else frames
        to_frame = cached_frame_matrix(frames, convention.frame, convention.light, jd_tdb)
        self._matrix = axes_matrix(convention.axes) @ to_frame

    def to_own(self, points: Array) -> Array:
        """Turn points from the J2000 ecliptic to the model's frame and axes."""
        return np.asarray(np.einsum("...ij,...j->...i", self._matrix, points))

    def to_ours(self, points: Array) -> Array:
        """Turn points from the model's frame and axes to the J2000 ecliptic."""
        return np.asarray(np.einsum("...ji,...j->...i", self._matrix, points))


def axes_matrix(axes: Axes) -> Array:
    """The matrix that takes the true x, y and z to the model's."""
    return np.asarray(np.eye(3)[np.abs(axes) - 1] * np.sign(axes)[:, None])


def frame_matrix(frame: Frame, jd_tdb: Array, *, true_equinox: bool = False) -> Array:
    """The matrix that takes points from the J2000 ecliptic to the frame.

    Its shape is (3, 3), or (n, 3, 3) for a frame of date. `true_equinox` adds nutation to a frame
    of date, as apparent places have it.
    """
    if frame is Frame.ECLIPTIC:
        return np.eye(3)
    if frame in _FIXED_FRAMES:
        return np.asarray(inertial_frames[_FIXED_FRAMES[frame]] @ _ECLIPTIC_TO_ICRF)
    from_icrf, obliquity = _equator_of_date(jd_tdb, true_equinox)
    to_equator = from_icrf @ _ECLIPTIC_TO_ICRF
    return np.asarray(to_equator if frame.is_equatorial else _about_x(-obliquity) @ to_equator)


def cached_frame_matrix(cache: FrameCache, frame: Frame, light: Light, jd_tdb: Array) -> Array:
    """`frame_matrix`, computed once for each cache. A cache must always get the same dates."""
    is_apparent = light is Light.APPARENT
    if (frame, is_apparent) not in cache:
        cache[frame, is_apparent] = frame_matrix(frame, jd_tdb, true_equinox=is_apparent)
    return cache[frame, is_apparent]


def _equator_of_date(jd_tdb: Array, true_equinox: bool) -> tuple[Array, Array]:
    """The matrices from the ICRF to the equator of each date, and the obliquities in radians."""
    matrix = np.moveaxis(compute_precession(jd_tdb), -1, 0) @ ICRS_to_J2000
    mean = nutationlib.mean_obliquity(jd_tdb) / ARCSEC_PER_RAD
    if not true_equinox:
        return matrix, mean
    # IAU 2000B is within a milliarcsecond or so of 2000A, and a twentieth of the work.
    # Its angles are in tenths of a microarcsecond.
    longitude, tilt = (tenths / 1e7 / ARCSEC_PER_RAD for tenths in nutationlib.iau2000b(jd_tdb))
    nutation = nutationlib.build_nutation_matrix(mean, mean + tilt, longitude)
    return np.moveaxis(nutation, -1, 0) @ matrix, mean + tilt


def _about_x(angle_rad: Array) -> Array:
    """The matrix that turns points about the x axis, for each angle."""
    return np.swapaxes(rotate_x(np.eye(3), angle_rad[..., None]), -1, -2)
