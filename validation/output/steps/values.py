"""The value of each step from the elements to one position."""

import math
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from kepler.constants import Array
from kepler.elements import Orbit
from kepler.trace import trace

from ...core.bodies import find_body, unknown_body
from ...core.model import Model
from ...loading.table import require_table


@dataclass(frozen=True)
class StepValues:
    """One body on one date. Anomalies are in degrees, from 0 to 360."""

    model: str
    body: str
    jd_tdb: float
    #: The elements on this date, with any rates applied.
    elements: dict[str, float]
    mean_anomaly_deg: float
    eccentric_anomaly_deg: float
    true_anomaly_deg: float
    radius_km: float
    in_plane_km: list[float]
    after_perihelion_km: list[float]
    after_inclination_km: list[float]
    after_node_km: list[float]
    position_km: list[float]
    notes: list[str]
    orbit: Orbit = field(repr=False, compare=False)

    def angles(self) -> dict[str, tuple[float, float]]:
        """The three anomalies by name, in degrees and radians."""
        degrees = (self.mean_anomaly_deg, self.eccentric_anomaly_deg, self.true_anomaly_deg)
        names = ("mean anomaly", "eccentric anomaly", "true anomaly")
        return {
            name: (angle, math.radians(angle)) for name, angle in zip(names, degrees, strict=True)
        }

    def points(self) -> dict[str, list[float]]:
        """The point at each stage, by name."""
        points = {
            "in the orbit's plane": self.in_plane_km,
            "about z by arg. of perihelion": self.after_perihelion_km,
            "about x by inclination": self.after_inclination_km,
            "about z by node": self.after_node_km,
        }
        if self.position_km != self.after_node_km:
            points["with the periodic terms"] = self.position_km
        return points

    def to_dict(self) -> dict[str, Any]:
        """The document that --json prints."""
        return {one.name: getattr(self, one.name) for one in fields(self) if one.repr}


def follow_steps(model: Model, name: str, jd: float) -> StepValues:
    """Compute one body's position with the engine's own steps, and keep each one's value."""
    body = find_body(name, model.bodies)
    key = model.key_of(body)
    if key is None:
        raise unknown_body(body, model.name, model.bodies)
    model.positions_km(key, np.array([jd]))  # raises if the rates leave no ellipse on that date
    traced = trace(require_table(model, "steps").table.elements[key], np.array([jd]))
    orbit = traced.orbit

    def degrees(radians: Array) -> float:
        return math.degrees(radians.item())

    elements = {
        "a_km": orbit.a_km.item(),
        "e": orbit.e.item(),
        "i_deg": degrees(orbit.i_rad),
        "node_deg": degrees(orbit.node_rad),
        "arg_perihelion_deg": degrees(orbit.arg_perihelion_rad),
    }
    convention = [] if model.convention.is_ours else [f"These are {model.convention.describe()}."]
    notes = [*model.provenance.notes, *model.validity_notes(jd, jd)]
    notes += model.stand_in_notes([body]) + convention
    return StepValues(
        model.name,
        key,
        jd,
        elements,
        degrees(orbit.mean_anomaly_rad) % 360,
        degrees(traced.eccentric_anomaly_rad) % 360,
        degrees(traced.true_anomaly_rad) % 360,
        traced.radius_km.item(),
        traced.in_plane_km[0].tolist(),
        traced.after_perihelion_km[0].tolist(),
        traced.after_inclination_km[0].tolist(),
        traced.after_node_km[0].tolist(),
        traced.position_km[0].tolist(),
        notes,
        orbit,
    )
