"""An observer on the ground: where that is in space, and how the horizon lies there."""

from typing import Any, NamedTuple

import numpy as np

from kepler.constants import Array

from ..core.clocks import timescale
from ..core.convention import Frame
from ..core.frames import angles_of, equator_to_ecliptic, lengths, vectors_of
from ..core.rotations import frame_matrix

# An observer on the ground is this far from Earth's centre, across the line of sight.
LEAST_PARALLAX_KM, MOST_PARALLAX_KM = 500.0, 6500.0


class Site(NamedTuple):
    """A place on the WGS84 ellipsoid. North and east are positive."""

    latitude_deg: float
    longitude_deg: float
    height_m: float = 0.0

    def from_earth_km(self, jd_tdb: Array) -> Array:
        """Its positions from Earth's centre, in the J2000 ecliptic. Shape (n, 3)."""
        return equator_to_ecliptic(self.on_wgs84().at(timescale().tdb_jd(jd_tdb)).position.km.T)

    def to_horizon(self, points: Array, jd_tdb: Array) -> Array:
        """Turn points from the J2000 ecliptic to north, east and up.

        Their longitude and latitude are then the azimuth and the altitude.
        """
        from_equator = self.on_wgs84().rotation_at(timescale().tdb_jd(jd_tdb))
        to_equator = frame_matrix(Frame.EQUATORIAL, jd_tdb)
        return np.asarray(np.einsum("ijn,jk,nk->ni", from_equator, to_equator, points))

    def refracted(self, points: Array) -> Array:
        """Raise points from `to_horizon` by refraction, in air of 10 °C at the usual pressure."""
        azimuth, altitude = angles_of(points)
        raised = self.on_wgs84().refract(np.degrees(altitude), "standard", "standard")
        return vectors_of(azimuth, raised.radians, lengths(points))

    def on_wgs84(self) -> Any:
        """The same place, as Skyfield has it."""
        from skyfield.toposlib import wgs84

        return wgs84.latlon(*self)


def last_known_rotation_jd() -> float:
    """The end of Skyfield's table of Earth's rotation, which is extrapolated from there on."""
    return float(timescale().delta_t_table[0][-1])
