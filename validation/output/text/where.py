"""What `kepler where` prints."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from kepler import AU_KM

from ...core.bodies import label
from ...core.clocks import UTC_BEGINS_JD, tdb_to_civil
from ...core.dates import format_date, format_moment
from ...core.wording import sexagesimal
from ...where.result import Place, Whereabouts
from .blocks import Block, Bullets, Grid, Paragraph

MOST_OTHERS_SHOWN = 4
Rows = list[list[str]]


def where_blocks(found: Whereabouts) -> list[Block]:
    """The truth in one table, and then the answer to --mine."""
    civil = tdb_to_civil(np.array([found.jd_tdb])).item()
    title = f"{label(found.body)} on {format_moment(found.jd_tdb)}, by {found.reference}"
    legend = [
        f"The date is {format_date(civil)} {'UTC' if civil >= UTC_BEGINS_JD else 'UT'}.",
        *([_site_sentence(*found.site)] if found.site else []),
        "x, y, z, longitude and latitude are ecliptic.",
    ]
    rows: Rows = []
    for part in (_from_the_sun(found), _from_earth(found), _from_the_site(found)):
        if rows and part:
            rows.append([])
        rows += part
    grid = Grid(["", "J2000", "", "Of date", ""], rows)
    return [
        Paragraph(title, strong=True),
        grid,
        Paragraph(" ".join(legend)),
        *_answer_blocks(found),
    ]


def _site_sentence(latitude: float, longitude: float, metres: float) -> str:
    north_south = f"{abs(latitude):.7g}° {'S' if latitude < 0 else 'N'}"
    east_west = f"{abs(longitude):.7g}° {'W' if longitude < 0 else 'E'}"
    return f"The site is at {north_south}, {east_west}, {metres:g} m up."


def _from_the_sun(found: Whereabouts) -> Rows:
    places = [place for place in found.places if place.origin == "sun"]
    if not places:
        return []
    return [_heading("From the Sun", places), *_ecliptic_rows(places), *_length_rows(places)]


def _from_earth(found: Whereabouts) -> Rows:
    places = [place for place in found.places if place.origin == "earth"]
    if not places:
        return []
    rows = [_heading("From Earth", places), *_equatorial_rows(places), *_ecliptic_rows(places)]
    rows += _length_rows(places)
    if found.astrometric and found.geometric_distance_km:
        rows.append(_length_row("  geometric", [found.geometric_distance_km]))
    return rows


def _from_the_site(found: Whereabouts) -> Rows:
    if found.azimuth_deg is None or found.altitude_deg is None:
        return []
    places = [place for place in found.places if place.origin == "site"]
    # These have fewer digits, since polar motion is left out, and is worth 0.3″.
    horizon = [
        [name, "", "", f"{degrees:z.4f}°", sexagesimal(degrees, decimals=0)]
        for name, degrees in (("Azimuth", found.azimuth_deg), ("Altitude", found.altitude_deg))
    ]
    return [_heading("From the site", places), *_equatorial_rows(places), *horizon]


def _heading(title: str, places: Sequence[Place]) -> list[str]:
    lights = ("geometric" if place.light == "none" else place.light for place in places)
    return [title, *(cell for light in lights for cell in (light, ""))]


def _equatorial_rows(places: Sequence[Place]) -> Rows:
    return [
        _angle_row("Right ascension", [place.ra_deg for place in places], in_hours=True),
        _angle_row("Declination", [place.dec_deg for place in places]),
    ]


def _ecliptic_rows(places: Sequence[Place]) -> Rows:
    return [
        _angle_row("Longitude", [place.longitude_deg for place in places]),
        _angle_row("Latitude", [place.latitude_deg for place in places]),
    ]


def _length_rows(places: Sequence[Place]) -> Rows:
    columns = [[*place.position_km, place.distance_km] for place in places]
    names = ("x, in km and au", "y", "z", "Distance")
    return [_length_row(name, kms) for name, *kms in zip(names, *columns, strict=True)]


def _angle_row(name: str, angles_deg: Sequence[float], in_hours: bool = False) -> list[str]:
    pairs = ((f"{angle:z.5f}°", sexagesimal(angle, in_hours=in_hours)) for angle in angles_deg)
    return [name, *chain.from_iterable(pairs)]


def _length_row(name: str, lengths_km: Sequence[float]) -> list[str]:
    return [name, *chain.from_iterable((f"{km:z,.0f}", f"{km / AU_KM:z.8f}") for km in lengths_km)]


def _answer_blocks(found: Whereabouts) -> list[Block]:
    if found.summary is None:
        return []
    blocks: list[Block] = [Paragraph(found.summary, strong=True), *map(Paragraph, found.remarks)]
    others = (found.nearest or [])[1:]
    lines = [f"{match.error_text}: {match.description}" for match in others[:MOST_OTHERS_SHOWN]]
    if len(others) > MOST_OTHERS_SHOWN:
        lines.append(f"and {len(others) - MOST_OTHERS_SHOWN} more, which --json lists")
    return [*blocks, Paragraph("Also near:"), Bullets(lines)] if lines else blocks
