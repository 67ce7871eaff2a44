"""Weighted least squares for one body: JPL's twelve numbers, and the amplitudes of any terms."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kepler import Elements, fast
from kepler.columns import JPL_LAYOUT, RATE, elements_from_row, every_column
from kepler.constants import DAYS_PER_CENTURY, Array
from kepler.periodic import Term, local_axes, sin_cos

from ..core.frames import lengths

# Keeps nearly equal frequencies from cancelling each other with huge amplitudes.
AMPLITUDE_RIDGE = 1e-7
START_STEPS = 12
# The changes by which slopes are measured: of an angle, and of a in au or of e.
NUDGE_DEG, NUDGE = 1e-5, 1e-7
# In lowering the maximum, each date keeps this share of an even weight, so that it can return.
LEAST_WEIGHT = 1e-4
# With periodic terms, moving the ellipse is slow, and is done only every few rounds.
IMPROVE_EVERY = 4
# A maximum within this factor of the lowest that is possible is low enough.
LOW_ENOUGH = 1.005
# Tried in turn, until a step helps.
DAMPINGS = (1e-12, 1e-9, 1e-6, 1e-3, 1e-2, 0.1, 1.0, 100.0)
# A step that promises less than this share of the squared error is not worth trying.
FUTILE = 1e-7
_NUMBERS = len(JPL_LAYOUT)


@dataclass(frozen=True)
class Solution:
    """One body's fit so far, and the error that it leaves."""

    #: The twelve numbers, in the order of JPL_LAYOUT.
    numbers: Array
    #: One for each term, in radians a century.
    frequencies: Array
    #: In km along longitude, latitude and radius: a row for each cosine, then for each sine.
    amplitudes: Array
    #: The truth minus the fit along the same three axes: shape (3, n).
    residual_km: Array

    @property
    def errors_km(self) -> Array:
        """The position error on each date."""
        return lengths(self.residual_km.T)

    @property
    def terms(self) -> tuple[Term, ...]:
        """The frequencies and amplitudes as the engine's periodic terms."""
        count = len(self.frequencies)
        table = self.amplitudes.reshape(2, count, 3).transpose(1, 2, 0).reshape(count, 6)
        rows = np.column_stack([np.degrees(self.frequencies), table])
        return tuple(Term(*row) for row in rows.tolist())


class Solver:
    """Fits true positions on fixed dates. The amplitudes are linear, and so are solved outright."""

    def __init__(self, jd: Array, true_km: Array, epoch_jd: float) -> None:
        self.jd, self.true_km, self.epoch_jd = jd, true_km, epoch_jd
        self.centuries = (jd - epoch_jd) / DAYS_PER_CENTURY
        self.even_weights = np.full(len(jd), 1 / len(jd))
        self._last_waves: tuple[Array, Array] = (np.empty(0), np.empty((0, len(jd))))

    def row(self, numbers: Array) -> dict[str, float]:
        """The numbers as a row in JPL's layout."""
        return dict(zip(JPL_LAYOUT, numbers.tolist(), strict=True)) | {"epoch_jd": self.epoch_jd}

    def start(self, elements: Elements) -> Solution:
        """Fit by plain least squares without terms, from elements that have this solver's epoch."""
        columns = every_column(elements)
        numbers = np.array([columns[name] for name in JPL_LAYOUT])
        solution = self.solve(numbers, np.empty(0), self.even_weights)
        for _ in range(START_STEPS):
            solution = self.improve(solution, self.even_weights)
        return solution

    def solve(self, numbers: Array, frequencies: Array, weights: Array) -> Solution:
        """The best amplitudes for these numbers and frequencies (radians a century)."""
        ellipse = self._ellipse(numbers)
        missing = np.einsum("acn,nc->an", local_axes(ellipse), self.true_km - ellipse)
        waves = self._waves(frequencies)
        amplitudes = _amplitudes(waves, weights, missing)
        return Solution(numbers, frequencies, amplitudes, missing - amplitudes.T @ waves)

    def improve(
        self, solution: Solution, weights: Array, *, frequencies_too: bool = False
    ) -> Solution:
        """Take one Levenberg–Marquardt step, or return the same solution if no step helps."""
        slopes = self._slopes(solution, frequencies_too)
        waves = self._waves(solution.frequencies)
        flat = slopes.reshape(-1, len(self.jd))
        # The amplitudes are solved again after a step, so only what they cannot absorb counts.
        beyond_waves = (flat - _amplitudes(waves, weights, flat).T @ waves).reshape(slopes.shape)
        root = np.sqrt(weights)
        design = (beyond_waves * root).reshape(len(slopes), -1)
        scale = np.linalg.norm((slopes * root).reshape(len(slopes), -1), axis=1) + 1e-30  # not 0
        cost = weights @ solution.errors_km**2
        for step in _damped_steps(design, (solution.residual_km * root).ravel(), scale):
            frequencies = solution.frequencies + (step[_NUMBERS:] if frequencies_too else 0.0)
            try:
                trial = self.solve(solution.numbers + step[:_NUMBERS], frequencies, weights)
            except ValueError:  # after this step the orbit is no ellipse
                continue
            if weights @ trial.errors_km**2 < cost:
                return trial
        return solution

    def minimise_maximum(self, solution: Solution, rounds: int) -> Solution:
        """Lower the maximum error by Lawson's algorithm, which shifts weight to the worst dates."""
        best, weights = solution, self.even_weights
        for round_ in range(rounds):
            weights = weights * solution.errors_km + 1e-300  # not 0, even for an exact fit
            weights = weights / weights.sum() + LEAST_WEIGHT * self.even_weights
            solution = self.solve(solution.numbers, solution.frequencies, weights)
            if round_ % IMPROVE_EVERY == 0 or not len(solution.frequencies):
                solution = self.improve(solution, weights)
            if solution.errors_km.max() < best.errors_km.max():
                best = solution
            # No maximum can fall below a weighted RMS that has been minimised.
            if best.errors_km.max() < LOW_ENOUGH * np.sqrt(weights @ solution.errors_km**2):
                break
        return best

    def _ellipse(self, numbers: Array) -> Array:
        return fast.positions_km(elements_from_row(self.row(numbers)), self.jd)

    def _waves(self, frequencies: Array) -> Array:
        """Each term's wave on every date: a row for each cosine, then for each sine."""
        if not np.array_equal(frequencies, self._last_waves[0]):
            sin, cos = sin_cos(np.outer(frequencies, self.centuries))
            self._last_waves = (frequencies, np.vstack([cos, sin]))
        return self._last_waves[1]

    def _slopes(self, solution: Solution, frequencies_too: bool) -> Array:
        """How the position moves with each number: shape (numbers, 3, n)."""
        ellipse = self._ellipse(solution.numbers)
        axes, slopes = local_axes(ellipse), []
        for index, name in enumerate(JPL_LAYOUT):
            if not name.endswith(RATE):
                nudge = np.eye(_NUMBERS)[index] * (NUDGE_DEG if "_deg" in name else NUDGE)
                moved = (self._ellipse(solution.numbers + nudge) - ellipse) / nudge[index]
                slopes.append(np.einsum("acn,nc->an", axes, moved))
        slopes += [slope * self.centuries for slope in slopes]  # those of the six rates
        if frequencies_too:
            cos, sin = np.split(self._waves(solution.frequencies), 2)
            of_cos, of_sin = np.split(solution.amplitudes[:, :, None], 2)
            slopes += list((of_sin * cos[:, None] - of_cos * sin[:, None]) * self.centuries)
        return np.array(slopes)


def _damped_steps(slopes: Array, missing: Array, scales: Array) -> Iterator[Array]:
    """Yield changes to the numbers that should add `missing` to the model, least damped first.

    `slopes` has a row for each number: what a change of 1 in it adds. `scales` has the size of
    each row, by which it is damped. The caller takes the first step that really helps.
    With SciPy's least squares here, a whole fit is over a fifth slower; see docs/speed.md.
    """
    scaled = slopes / scales[:, None]
    normal, gradient = scaled @ scaled.T, scaled @ missing
    for damping in DAMPINGS:
        step = np.linalg.solve(normal + damping * np.eye(len(scales)), gradient)
        if not step @ gradient > FUTILE * (missing @ missing):
            return
        yield step / scales


def _amplitudes(waves: Array, weights: Array, series: Array) -> Array:
    """Fit the waves to each row of `series` by weighted least squares: shape (waves, rows)."""
    weighted = waves * weights
    normal = weighted @ waves.T + AMPLITUDE_RIDGE * np.eye(len(waves))
    return np.asarray(np.linalg.solve(normal, weighted @ series.T))
