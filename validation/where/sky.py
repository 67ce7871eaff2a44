"""The truth about one body, in whatever terms it is asked for."""

from dataclasses import dataclass
from enum import StrEnum

from kepler.constants import Array

from ..core.convention import PLAIN_AXES, Axes, Convention, Frame, Light, Origin
from ..core.errors import NotCoveredError
from ..core.rotations import FrameCache, Turn
from ..references.observing import observe
from ..references.reference import Reference
from ..references.site import Site


class Horizon(StrEnum):
    """A site's own frame, by where its azimuth is 0."""

    FROM_NORTH = "horizon"
    FROM_SOUTH = "horizon-from-south"


@dataclass(frozen=True)
class View:
    """A convention without its unit. It may also look from a site, and use the horizon there."""

    origin: Origin | Site
    frame: Frame | Horizon = Frame.ECLIPTIC
    light: Light = Light.NONE
    axes: Axes = PLAIN_AXES
    is_refracted: bool = False

    @property
    def origin_name(self) -> str:
        """The origin's name as --origin has it, or "site"."""
        return "site" if isinstance(self.origin, Site) else str(self.origin)

    @property
    def is_from_earth(self) -> bool:
        """Whether it looks from Earth's centre or from a site."""
        return self.origin not in (Origin.SUN, Origin.BARYCENTRE)


class Sky:
    """One body on some dates. Each position and each frame is computed once."""

    def __init__(self, reference: Reference, body: str, jd_tdb: Array, site: Site | None) -> None:
        self.reference, self.body, self.jd, self.site = reference, body, jd_tdb, site
        self._seen: dict[tuple[Origin | Site, Light], Array] = {}
        #: The frames' matrices, which detection uses too.
        self.frames: FrameCache = {}

    @property
    def origins(self) -> list[Origin | Site]:
        """The origins from which the body can be seen: all but itself."""
        own = "earth" if self.body == "emb" else self.body
        return [*([self.site] if self.site else []), *(o for o in Origin if o != own)]

    def on(self, jd_tdb: Array) -> "Sky":
        """The same body and site on other dates."""
        return Sky(self.reference, self.body, jd_tdb, self.site)

    def has(self, origin: Origin | Site, light: Light) -> bool:
        """Whether the reference can give that place. Light time needs earlier hours too."""
        try:
            self.seen_km(origin, light)
        except NotCoveredError:
            return False
        return True

    def seen_km(self, origin: Origin | Site, light: Light) -> Array:
        """Return the body's positions from the origin, in the J2000 ecliptic. Shape (n, 3)."""
        if (origin, light) not in self._seen:
            self._seen[origin, light] = observe(self.reference, self.body, self.jd, origin, light)
        return self._seen[origin, light]

    def km_in(self, view: View) -> Array:
        """Return the body's positions in the view's own frame and axes. Shape (n, 3)."""
        km = self.seen_km(view.origin, view.light)
        if isinstance(view.frame, Horizon):
            return self._over_horizon(km, view)
        convention = Convention(frame=view.frame, axes=view.axes, light=view.light)
        return Turn(convention, self.jd, self.frames).to_own(km)

    def _over_horizon(self, km: Array, view: View) -> Array:
        assert isinstance(view.origin, Site)
        km = view.origin.to_horizon(km, self.jd)
        km = view.origin.refracted(km) if view.is_refracted else km
        return km * [-1, -1, 1] if view.frame is Horizon.FROM_SOUTH else km
