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
# It takes this many planets to show a scene's own unit,
FEWEST_IN_A_SCENE = 3
# and their median must come within this share of a round unit.
SAME_SCALE = 0.002
# Distances this near to a usual unit are in that unit, and rough or wrong. No scene has 0.99 au.
NO_SCENE_WITHIN = 0.05
# A unit beyond these sizes comes from a number that is no distance, such as 0.
_SMALLEST_UNIT_KM, _LARGEST_UNIT_KM = 1e-15, 1e20


def length_units(sizes: Mapping[str, float], spread: float = SPREAD) -> list[Unit]:
    """Find the usual units in which these numbers, by body, can be distances from the Sun.

    If any body is known, the median of the known ones must be within a factor `spread` of its true
    distance. Otherwise it is enough that an orbit could lie there.
    """
    if km := _km_per_unit(sizes):
        return [unit for unit in LENGTHS if 1 / spread < median(km) / unit.factor < spread]
    typical = median(sizes.values())
    return [u for u in (AU, KM, METRE) if NEAREST_AU < typical * u.factor / AU_KM < FARTHEST_AU]


def scene_units(axes: Mapping[str, float]) -> list[Unit]:
    """Find the round units, such as a tenth of an au, in which these are semi-major axes.

    There are none if the numbers are in a usual unit already.
    """
    km = sorted(size for size in _km_per_unit(axes) if _SMALLEST_UNIT_KM < size < _LARGEST_UNIT_KM)
    if len(km) < FEWEST_IN_A_SCENE:
        return []
    typical = km[len(km) // 2]
    is_usual = any(abs(typical / unit.factor - 1) < NO_SCENE_WITHIN for unit in LENGTHS)
    return [] if is_usual else round_units(typical, SAME_SCALE)


def round_units(km: float, within: float) -> list[Unit]:
    """Find the round units that are within a share `within` of this size, the nearest first.

    A unit is round if it is a power of ten of km, or if a number of two digits, such as 100 or 25,
    of it make an au.
    """
    per_au = float(f"{AU_KM / km:.2g}")
    units = [KM.times(10.0 ** round(math.log10(km))), AU.times(1 / per_au)]
    near = [unit for unit in units if abs(unit.factor / km - 1) < within]
    return sorted(near, key=lambda unit: abs(unit.factor / km - 1))


def _km_per_unit(sizes: Mapping[str, float]) -> list[float]:
    """For each known body, the size of the unit in km if its number is its semi-major axis."""
    axes = _axes_km()
    return [axes[body] / size if size else math.inf for body, size in sizes.items() if body in axes]


@cache
def _axes_km() -> dict[str, float]:
    elements = builtin("jpl-1800-2050").elements | builtin("asteroids").elements
    return {body: orbit.a_km for body, orbit in (elements | {"earth": elements["emb"]}).items()}
