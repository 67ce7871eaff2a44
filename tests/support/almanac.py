"""Places in the sky from SPICE and ERFA alone. The `spice` fixture must be in use."""

import erfa
import numpy as np
import spiceypy
from samples import spice_positions

CODES = {"sun": 10, "moon": 301, "mercury": 1, "venus": 2, "earth": 399, "mars": 4}
CODES |= {"jupiter": 5, "neptune": 8}
AU_KM, LIGHT_KM_PER_SECOND = erfa.DAU / 1000, erfa.CMPS / 1000
# The IERS's UT1 - UTC, on 2017-01-01 at 3h.
UT1_MINUS_UTC_SECONDS = 0.5912


def spice_km(body, jd, origin="earth", frame="ECLIPJ2000", light="NONE"):
    """A body's position by SPICE. An origin that is not in CODES means the barycentre."""
    return spice_positions(CODES[body], jd, frame, str(CODES.get(origin, 0)), light)


def degrees(km):
    """A vector's longitude, from 0 to 360, and latitude."""
    along, across = np.degrees(erfa.c2s(km))
    return [float(along % 360), float(across)]


def ra_dec(body, jd):
    """The astrometric right ascension and declination of J2000, in degrees."""
    return degrees(spice_km(body, jd, frame="J2000", light="CN"))


def apparent_km(body, jd, offset_km=0.0, offset_km_per_second=0.0):
    """The apparent position in the true equator of date, seen from this offset from Earth."""
    seconds = (jd - 2451545) * 86400
    earth = spiceypy.spkssb(399, seconds, "J2000")
    observer, km = earth[:3] + offset_km, np.zeros(3)
    for _ in range(4):
        left = seconds - np.linalg.norm(km) / LIGHT_KM_PER_SECOND
        km = spiceypy.spkssb(CODES[body], left, "J2000")[:3] - observer
    from_sun = observer - spiceypy.spkssb(10, seconds, "J2000")[:3]
    towards, source, own = (erfa.pn(v)[1] for v in (km, km + from_sun, from_sun))
    au = erfa.pm(from_sun) / AU_KM
    bent = towards if body == "sun" else erfa.ld(1.0, towards, source, own, au, 1e-9)
    velocity = (earth[3:] + offset_km_per_second) / LIGHT_KM_PER_SECOND
    direction = erfa.ab(bent, velocity, au, np.sqrt(1 - erfa.pm(velocity) ** 2))
    return erfa.pnm06a(jd, 0) @ direction * erfa.pm(km)


def from_site(body, site):
    """The apparent [RA, Dec] and [azimuth, altitude] in degrees, on 2017-01-01 at 03:00 UTC.

    `site` is a latitude and a longitude in degrees, and a height in metres.
    """
    latitude, longitude = np.radians(site[:2])
    utc = (2457754.5, 3 / 24)
    tt = sum(erfa.taitt(*erfa.utctai(*utc)))
    tdb = tt + erfa.dtdb(tt, 0, 0, 0, 0, 0) / 86400
    sidereal = erfa.gst06a(*erfa.utcut1(*utc, UT1_MINUS_UTC_SECONDS), tt, 0)
    of_date = erfa.pvtob(longitude, latitude, site[2], 0, 0, 0, sidereal)
    to_j2000 = erfa.pnm06a(tt, 0).T
    km = apparent_km(body, tdb, to_j2000 @ of_date["p"] / 1000, to_j2000 @ of_date["v"] / 1000)
    ra, dec = erfa.c2s(km)
    horizon = erfa.hd2ae(sidereal + longitude - ra, dec, latitude)
    return degrees(km), np.degrees(horizon).tolist()
