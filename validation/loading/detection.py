"""Finding the convention in which a model's error is least.

`samples_of` takes a few positions from a model, and `trials` holds them against the truth in each
convention. With so many to choose from, one often does a little better by chance. So each
departure, which is a field that differs from what the model was first taken for, has a cost.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kepler import AU_KM
from kepler.constants import Array

from ..core.convention import PLAIN_AXES, Axes, Convention, Frame, Gives, Light, Origin
from ..core.errors import InputError
from ..core.model import Model
from ..core.rotations import FrameCache, axes_matrix, cached_frame_matrix
from ..core.span import Span, spread
from ..measuring.plan import file_dates, within_reach
from ..measuring.sides import completed, true_km
from ..published.lengths import round_units
from ..published.units import MILE
from ..references.reference import Reference

FIELDS = ("origin", "frame", "axes", "km_per_unit", "light")
# The plainest come first, and so win a tie.
ALL_AXES = sorted(
    (
        tuple(sign * axis for sign, axis in zip(signs, order, strict=True))
        for order, signs in product(permutations(PLAIN_AXES), product((1, -1), repeat=3))
    ),
    key=lambda axes: sum(own != plain for own, plain in zip(axes, PLAIN_AXES, strict=True)),
)
_AXES_MATRICES = np.array([axes_matrix(axes) for axes in ALL_AXES])
# How many dates and bodies are sampled.
DATES, MOST_BODIES = 24, 12
# Each departure from what the model was taken for must cut its error by this factor, and by more
# where there are few positions, among which chance has more room.
WORTH_A_DEPARTURE, CHANCE = 1.25, 2.0
# Light, or a unit this near the usual one, moves a planet by about as much as a good table is off,
# so the two often cancel.
CHANCE_IF_SLIGHT, SLIGHT = 4.0, 1e-3
# A convention fits if it leaves this relative error at most, as a plain table does over centuries.
FITS = 0.015
# One that does not fit may only be making a bug smaller, so its departures must gain this much.
# So must other axes always: the orbits are nearly flat, and a mirror halves many a wrong tilt.
WORTH_A_GUESS = 3.0
# A round unit is kept unless the measured one does better by this factor.
WORTH_AN_ODD_UNIT = 1.2
# Beyond this relative error the model is not in that convention, however much it gains.
NONSENSE = 0.3
# Added to the logarithm of such an error for each departure, so that none pays.
COST_IF_NONSENSE = 10
# Below this, errors are rounding.
FLOOR = 1e-11
# A round unit is tried if the measured one is within this fraction of it.
NEAR_A_ROUND_UNIT = 0.1
#: A scale beyond this, or below its reciprocal, is no scene's.
LARGEST_SCALE = 1e20
# The largest longitude and latitude, in degrees.
_LARGEST_ANGLES = (360, 90)
# A number is a distance if the least of its ratios to the true one is this share of the greatest.
STEADY_RATIO = 0.8
# Keeps a size of 0 from being divided by.
_TINY = 1e-100


class Sample(NamedTuple):
    """A few of one body's positions, in the model's own unit, frame and axes."""

    jd: Array
    as_given: Array


class Trial(NamedTuple):
    """A convention, and the geometric mean of the bodies' relative errors in it."""

    convention: Convention
    error: float

    @property
    def fits(self) -> bool:
        """Whether the positions bear the convention out."""
        return self.error <= FITS


class Space(NamedTuple):
    """The conventions that differ from `start` only in the free fields."""

    gives: Gives
    start: Convention
    free: Collection[str]
    #: Whether to try only those that make a gross difference.
    is_coarse: bool = False
    #: Whether a longitude may be a right ascension, or the reverse, whatever it is called.
    doubts_names: bool = False


#: Where a body should be on these dates: in the J2000 ecliptic, from a convention's origin.
Predict = Callable[[str, Array, Convention], Array]


def samples_of(
    model: Model, reference: Reference, span: Span, wanted: Collection[str] | None
) -> dict[str, Sample]:
    """Take a few positions of the bodies that tell most about a convention.

    Earth and the Sun are taken only if there are no others, and the Moon only if it is alone.
    """
    bodies = [body for body in model.keys_of(wanted) if body in reference.bodies]
    without_moon = [body for body in bodies if body != "moon"]
    most_telling = [body for body in without_moon if body not in ("earth", "emb", "sun")]
    samples = {}
    for body in (most_telling or without_moon or bodies)[:MOST_BODIES]:
        jd = _some_dates(model, reference, body, span)
        if len(jd) and (km := model.positions_km(body, jd)).any():
            samples[body] = Sample(jd, km / model.convention.km_per_unit)
    return samples


def trials(
    samples: Mapping[str, Sample], predict: Predict, space: Space, frames: FrameCache | None = None
) -> list[Trial]:
    """Try the conventions of the space on the samples, and return them, the likeliest first."""
    tried = list(_every_trial(samples, predict, space, {} if frames is None else frames))
    positions = sum(len(sample.jd) for sample in samples.values())
    return sorted(tried, key=lambda trial: _cost(trial, space.start, positions))


def _cost(trial: Trial, start: Convention, positions: int) -> float:
    """The logarithm of the error, with a handicap for each departure from the start."""
    found, departures = trial.convention, set(trial.convention.differences(start))
    if trial.error > NONSENSE:  # nothing but the unit can be told
        return math.log(trial.error) + COST_IF_NONSENSE * len(departures - {"km_per_unit"})
    if found.light is Light.APPARENT and found.frame.equinox == "of-date" and "frame" in departures:
        departures.discard("light")  # almanacs give apparent places of date: that is one choice
    is_unit_near = math.isclose(found.km_per_unit, start.km_per_unit, rel_tol=SLIGHT)
    cost = math.log(trial.error)
    for name in departures:
        worth = WORTH_A_DEPARTURE if trial.fits and name != "axes" else WORTH_A_GUESS
        is_slight = name == "light" or (name == "km_per_unit" and is_unit_near)
        cost += math.log(worth) + (CHANCE_IF_SLIGHT if is_slight else CHANCE) / max(positions, 1)
    return cost


def _every_trial(
    samples: Mapping[str, Sample], predict: Predict, space: Space, matrices: FrameCache
) -> Iterator[Trial]:
    """Try each origin, light and frame. The axes and the unit are then fitted, not searched."""
    if not samples:
        return
    start, free, frames = space.start, space.free, _frames_of(space)
    lights = list(Light) if "light" in free else [start.light]
    jd = np.concatenate([sample.jd for sample in samples.values()])
    given = np.vstack([sample.as_given for sample in samples.values()])
    owners = np.repeat(np.arange(len(samples)), [len(sample.jd) for sample in samples.values()])
    for origin, light in product(_origins_of(space), lights):
        seen_so = replace(start, origin=origin, light=light)
        if origin in samples or (origin is Origin.EARTH and "emb" in samples):
            continue  # a body is not seen from itself
        try:
            true = np.vstack([predict(b, s.jd, seen_so) for b, s in samples.items()])
        except ValueError:  # not covered, or no ellipse
            continue
        for frame in frames:
            matrix = cached_frame_matrix(matrices, frame, light, jd)
            turned = np.einsum("...ij,...j->...i", matrix, true)
            fit = _Fit(given, turned, owners, space.gives)
            for axes in {start.axes, fit.best_axes() if "axes" in free else start.axes}:
                units = fit.likely_units(axes) if "km_per_unit" in free else []
                for km in dict.fromkeys([start.km_per_unit, *units]):
                    convention = replace(seen_so, frame=frame, axes=axes, km_per_unit=km)
                    yield Trial(convention, fit.error(axes, km))


def _origins_of(space: Space) -> list[Origin]:
    if "origin" not in space.free:
        return [space.start.origin]
    if space.is_coarse:
        return [origin for origin in Origin if origin in (space.start.origin, Origin.EARTH)]
    return list(Origin)


def _frames_of(space: Space) -> list[Frame]:
    own = space.start.frame
    frames = list(Frame) if "frame" in space.free else [own]
    if space.is_coarse:
        frames = [frame for frame in frames if frame == own or frame.equinox == "j2000"]
    if space.gives.has_angles and not space.doubts_names:  # their names say which plane it is
        frames = [frame for frame in frames if frame.is_equatorial == own.is_equatorial]
    return frames


class _Fit(NamedTuple):
    """All bodies' positions beside the truth in one frame."""

    given: Array
    true: Array
    #: For each position, the number of its body.
    owners: NDArray[np.intp]
    gives: Gives

    def error(self, axes: Axes, km_per_unit: float) -> float:
        """Return the geometric mean of the bodies' relative errors, with these axes and unit."""
        true = self.true @ axes_matrix(axes).T
        model, true = completed(self.given * km_per_unit, true, self.gives)
        relative = self._sizes(model - true) / self._sizes(self.true)
        return float(np.exp(np.mean(np.log(relative + FLOOR))))

    def best_axes(self) -> Axes:
        """Find the order and signs of the axes that line the positions up best with the truth."""
        if self.gives.has_angles:
            return PLAIN_AXES
        weights = 1 / (self._sizes(self.given) * self._sizes(self.true))
        agreement = (self.given * weights[self.owners, None]).T @ self.true
        scores = np.sum(_AXES_MATRICES * agreement, axis=(1, 2))
        return ALL_AXES[int(np.argmax(np.round(scores, 9)))]  # so that rounding breaks no tie

    def likely_units(self, axes: Axes) -> list[float]:
        """Measure the km in a unit, and take a round one near that unless it does clearly worse.

        The list has one unit, or none if it cannot be measured.
        """
        if not self.gives.has_distance:
            return []
        _, true = completed(self.given, self.true @ axes_matrix(axes).T, self.gives)
        measured = float(f"{np.median(self._sizes(true) / self._sizes(self.given)):.9g}")
        if not 1 / LARGEST_SCALE < measured < LARGEST_SCALE:
            return []
        round_ones = [unit.factor for unit in round_units(measured, NEAR_A_ROUND_UNIT)]
        round_ones = [AU_KM if math.isclose(km, AU_KM) else km for km in round_ones]
        if abs(measured / MILE.factor - 1) < NEAR_A_ROUND_UNIT:
            round_ones.append(MILE.factor)
        best = min(round_ones, key=lambda km: self.error(axes, km), default=measured)
        is_odd = self.error(axes, measured) * WORTH_AN_ODD_UNIT < self.error(axes, best)
        return [measured if is_odd else best]

    def _sizes(self, points: Array) -> Array:
        """For each body, the root of the sum of its points' squared lengths."""
        squares = np.bincount(self.owners, np.sum(points * points, axis=1))
        return np.sqrt(squares) + _TINY


def require_no_angles(model: Model, samples: Mapping[str, Sample], reference: Reference) -> None:
    """Refuse three plain numbers of which the last is a distance, and the others fit angles."""
    if sum(len(sample.jd) for sample in samples.values()) < DATES:
        return
    given = np.vstack([sample.as_given for sample in samples.values()])
    angles, distances = given[:, :2], given[:, 2]
    if (np.abs(angles) > _LARGEST_ANGLES).any() or (distances <= 0).any():
        return
    for origin in (Origin.SUN, Origin.EARTH):
        seen_so = Convention(origin=origin)
        true = np.vstack([true_km(reference, b, s.jd, seen_so) for b, s in samples.items()])
        ratios = np.linalg.norm(true, axis=1) / distances
        if ratios.min() > STEADY_RATIO * ratios.max() and np.ptp(angles[:, 0]) > 0:
            raise InputError(
                f"{model.name} gives three numbers that look like two angles and a distance, not "
                "like x, y and z. Give them names: lon, lat and range, or ra, dec and distance."
            )


def _some_dates(model: Model, reference: Reference, body: str, span: Span) -> Array:
    """Spread a few dates over the span, among those on which both sides have the body."""
    own = file_dates(model, reference, [body], span)
    if own is None:
        return span.sample(DATES)
    return spread(within_reach(model, reference, [body], own), DATES)
