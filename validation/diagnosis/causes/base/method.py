"""The engine's steps, any of which can be swapped for a faulty one."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from kepler import fast, steps
from kepler.columns import Row, elements_from_row
from kepler.constants import Array
from kepler.elements import Orbit, orbit_on
from kepler.trace import orient


def solved_exactly(orbit: Orbit) -> Array:
    """The eccentric anomaly."""
    return steps.eccentric_anomaly_rad(orbit.mean_anomaly_rad, orbit.e)


def on_the_ellipse(orbit: Orbit, eccentric: Array) -> Array:
    """The point in the orbit's own plane."""
    radius = steps.radius_km(orbit.a_km, orbit.e, eccentric)
    return steps.polar_to_cartesian_km(radius, steps.true_anomaly_rad(eccentric, orbit.e))


def oriented(orbit: Orbit, point: Array) -> Array:
    """The point after the three rotations."""
    return orient(point, orbit.arg_perihelion_rad, orbit.i_rad, orbit.node_rad)[-1]


@dataclass(frozen=True)
class Method:
    """An engine's four steps. The defaults are right."""

    #: What it does to a row as it reads it, in order.
    misreadings: tuple[Callable[[Row], Row], ...] = ()
    solve: Callable[[Orbit], Array] = solved_exactly
    place: Callable[[Orbit, Array], Array] = on_the_ellipse
    turn: Callable[[Orbit, Array], Array] = oriented

    def misreading(self, change: Callable[[Row], Row]) -> "Method":
        """The same engine, if it first makes this change to each row."""
        return replace(self, misreadings=(change, *self.misreadings))

    def positions_km(self, row: Row, jd: Array) -> Array:
        """Raises ValueError if the row is no ellipse on these dates."""
        for change in self.misreadings:
            row = change(row)
        elements = elements_from_row(row)
        if self == Method(self.misreadings):
            return fast.positions_km(elements, jd)
        orbit = orbit_on(elements, jd)
        return self.turn(orbit, self.place(orbit, self.solve(orbit)))
