"""What `where` returns: plain data, with the same names as in its JSON."""

from dataclasses import asdict, dataclass, field
from typing import Any

from ..core.wording import angle_up_to, figure
from ..published.units import METRE


@dataclass(frozen=True)
class Place:
    """The body from one origin, for one equinox and in one light. x, y and z are ecliptic."""

    origin: str
    equinox: str
    light: str
    position_km: list[float]
    longitude_deg: float
    latitude_deg: float
    ra_deg: float
    dec_deg: float
    distance_km: float


@dataclass(frozen=True)
class Match:
    """One reading of the user's value. A distance alone has no frame."""

    description: str
    origin: str
    frame: str | None
    light: str
    is_refracted: bool
    axes: str
    #: These three have an entry for each of the user's numbers.
    coordinates: list[str]
    units: list[str]
    true_value: list[float]
    #: Angles have the first, and whatever has a length the second.
    error_arcsec: float | None
    error_km: float | None

    @property
    def error_text(self) -> str:
        """The error in words, as in "109 km". It is never put below 0.1″ or a metre."""
        if self.error_arcsec is not None:
            return angle_up_to(self.error_arcsec)
        return f"{figure(max(self.error_km or 0.0, METRE.factor), 2)} km"


@dataclass(frozen=True)
class PossibleClock(Match):
    """A reading that fits on another moment. The true value and the error are of that moment."""

    #: "time-scale" or "time-shift", as `diagnose` calls them.
    cause: str
    #: How much later than the date that moment is.
    seconds: float


@dataclass(frozen=True)
class Whereabouts:
    """What `where` found. What does not apply, or was not asked for, is None."""

    body: str
    reference: str
    jd_tdb: float
    notes: list[str]
    #: Geometric, from the Sun, in the J2000 ecliptic.
    position_km: list[float]
    #: From Earth's centre: of J2000, and of date.
    astrometric: Place | None
    apparent: Place | None
    geometric_distance_km: float | None
    #: Those two, and the like from the Sun and from the site.
    places: list[Place]
    #: Latitude and longitude in degrees, and height in metres.
    site: list[float] | None = None
    azimuth_deg: float | None = None
    altitude_deg: float | None = None
    #: The answer to `mine`, and the sentences that follow it.
    summary: str | None = None
    remarks: list[str] = field(default_factory=list)
    nearest: list[Match] | None = None
    #: If nothing is near, what the value was most likely meant as.
    likeliest: Match | None = None
    possible: PossibleClock | None = None

    def to_dict(self) -> dict[str, Any]:
        """The document that --json prints."""
        return asdict(self)
