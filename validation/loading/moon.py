"""Telling by the Moon's distance whether a model gives it from Earth, and in which unit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kepler import AU_KM

from ..core.convention import unit_text
from ..core.frames import lengths
from ..core.grounds import By, Choice, Topic
from ..core.model import Model
from ..core.source import Source
from ..core.span import Span
from ..published.units import EARTH_RADIUS
from ..references.reference import Reference
from .adapters import MoonFromEarth, Rescaled, WithoutMoon

# The Moon is so far from Earth, with room for a rough model, and so far from the Sun.
FROM_EARTH_KM = (250_000.0, 550_000.0)
FROM_SUN_AU = (0.9, 1.1)
# So many of a file's dates show the Moon's distance.
DATES = 5
_UNITS_KM = (1.0, AU_KM, EARTH_RADIUS.factor, 1e-3)


def with_moon_placed(
    model: Model, reference: Reference, span: Span, wanted: Sequence[str] | None
) -> Model:
    """The model with its Moon from Earth and in km. `wanted` has the bodies that the user named."""
    if "moon" not in model.bodies or not model.gives.has_distance or model.provenance.is_built_in:
        return model
    own = model.own_dates("moon")
    jd = span.sample(1) if own is None else own[:DATES]
    km = float(np.median(lengths(model.positions_km("moon", jd))))
    unit_km = model.convention.km_per_unit
    if FROM_SUN_AU[0] < km / AU_KM < FROM_SUN_AU[1] and not model.looks_from_earth:
        source = MoonFromEarth(model.source, model.earth, model.convention, reference)
        return _with_moon(model, source, "from the Sun")
    scale = _scale_for(km, unit_km)
    if scale is None and model.is_run and "moon" not in (wanted or ()):
        left_out = {**model.provenance.left_out, "moon": "not at the Moon's distance in any unit"}
        provenance = replace(model.provenance, left_out=left_out)
        return replace(model, source=WithoutMoon(model.source), provenance=provenance)
    if scale is None or scale == 1:
        return _with_moon(model, model.source, "from Earth")
    rescaled = Rescaled(model.source, scale, only="moon")
    return _with_moon(model, rescaled, f"from Earth, in {unit_text(scale * unit_km)}")


def _scale_for(km: float, km_per_unit: float) -> float | None:
    """Find the factor that makes this the Moon's distance: 1, or that of another usual unit."""
    least, most = FROM_EARTH_KM
    scales = (1.0, *(unit_km / km_per_unit for unit_km in _UNITS_KM))
    return next((scale for scale in scales if least < km * scale < most), None)


def _with_moon(model: Model, source: Source, how_it_is_given: str) -> Model:
    grounds = model.provenance.grounds.plus(Topic("moon"), Choice(how_it_is_given, By.VALUES))
    return replace(model, source=source, provenance=replace(model.provenance, grounds=grounds))
