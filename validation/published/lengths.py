"""The unit of length that puts the bodies where they belong."""

import math
from collections.abc import Mapping
from functools import cache
from statistics import median

from kepler import AU_KM, builtin

from .units import AU, KM, LENGTHS, METRE, Unit

# Where an orbit about the Sun can lie.
NEAREST_AU, FARTHEST_AU = 0.05, 1e5
# How far a planet's distance may be from its semi-major axis, as a factor.
SPREAD = 1.5
# It takes this many planets, this close to one round scale, to show a scene's own unit.
FEWEST_IN_A_SCENE, SAME_SCALE = 3, 0.002
# Distances this near to a usual unit are in that unit, and rough or wrong. No scene has 0.99 au.
NO_SCENE_WITHIN = 0.05


def length_units(sizes: Mapping[str, float], spread: float = SPREAD) -> list[Unit]:
    """The usual units in which the bodies can be this far from the Sun.

    Known bodies must come within the spread of their true distance; others may be anywhere.
    """
    if km := _km_per_unit(sizes):
        return [unit for unit in LENGTHS if 1 / spread < median(km) / unit.factor < spread]
    typical = median(sizes.values())
    return [u for u in (AU, KM, METRE) if NEAREST_AU < typical * u.factor / AU_KM < FARTHEST_AU]


def scene_units(axes: Mapping[str, float]) -> list[Unit]:
    """A round unit, such as a tenth of an au, if these are semi-major axes in it."""
    km = sorted(size for size in _km_per_unit(axes) if 1e-15 < size < 1e20)
    if len(km) < FEWEST_IN_A_SCENE:
        return []
    typical = km[len(km) // 2]
    is_usual = any(abs(typical / unit.factor - 1) < NO_SCENE_WITHIN for unit in LENGTHS)
    return [] if is_usual else round_units(typical, SAME_SCALE)


def round_units(km: float, within: float) -> list[Unit]:
    """Round units near this size, the nearest first: 100 to the au, or a power of ten of km."""
    per_au = float(f"{AU_KM / km:.2g}")
    units = [KM.times(10.0 ** round(math.log10(km))), AU.times(1 / per_au)]
    near = [unit for unit in units if abs(unit.factor / km - 1) < within]
    return sorted(near, key=lambda unit: abs(unit.factor / km - 1))


def _km_per_unit(sizes: Mapping[str, float]) -> list[float]:
    """What each known body says of the unit."""
    axes = _axes_km()
    return [axes[body] / size if size else math.inf for body, size in sizes.items() if body in axes]


@cache
def _axes_km() -> dict[str, float]:
    elements = builtin("jpl-1800-2050").elements | builtin("asteroids").elements
    return {body: orbit.a_km for body, orbit in (elements | {"earth": elements["emb"]}).items()}
