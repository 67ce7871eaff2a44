"""Weighted least squares for one body: JPL's twelve numbers, and the amplitudes of any terms."""

from dataclasses import dataclass

import numpy as np

from kepler import Elements, fast
from kepler.columns import JPL_LAYOUT, RATE, elements_from_row, every_column
from kepler.constants import DAYS_PER_CENTURY, Array
from kepler.periodic import Term, local_axes, sin_cos

from ..core.frames import lengths
from ..core.least_squares import damped_steps

# Keeps nearly equal frequencies from cancelling each other with huge amplitudes.
AMPLITUDE_RIDGE = 1e-7


@dataclass(frozen=True)
class Solution:
    """One body's numbers, and what is left of the truth: shape (3, n), in the terms' three axes."""

    numbers: Array
    frequencies: Array
    amplitudes: Array
    residual_km: Array

    @property
    def errors_km(self) -> Array:
        """The position error on each date."""
        return lengths(self.residual_km.T)

    @property
    def terms(self) -> tuple[Term, ...]:
        """In the engine's form."""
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
        """Plain least squares without terms, from elements that have this solver's epoch."""
        columns = every_column(elements)
        numbers = np.array([columns[name] for name in JPL_LAYOUT])
        solution = self.solve(numbers, np.empty(0), self.even_weights)
        for _ in range(12):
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
        self, solution: Solution, weights: Array, frequencies_too: bool = False
    ) -> Solution:
        """One Levenberg–Marquardt step; the solution itself if no step helps."""
        slopes = self._slopes(solution, frequencies_too)
        waves = self._waves(solution.frequencies)
        flat = slopes.reshape(-1, len(self.jd))
        beyond_waves = (flat - _amplitudes(waves, weights, flat).T @ waves).reshape(slopes.shape)
        root = np.sqrt(weights)
        design = (beyond_waves * root).reshape(len(slopes), -1)
        scale = np.linalg.norm((slopes * root).reshape(len(slopes), -1), axis=1) + 1e-30
        cost = weights @ solution.errors_km**2
        for step in damped_steps(design, (solution.residual_km * root).ravel(), scale):
            frequencies = solution.frequencies + (step[12:] if frequencies_too else 0.0)
            try:
                trial = self.solve(solution.numbers + step[:12], frequencies, weights)
            except ValueError:  # the step left the ellipses
                continue
            if weights @ trial.errors_km**2 < cost:
                return trial
        return solution

    def minimise_maximum(self, solution: Solution, rounds: int) -> Solution:
        """Lawson's algorithm: shift weight to the worst dates until none stands out."""
        best, weights = solution, self.even_weights
        for round_ in range(rounds):
            weights = weights * solution.errors_km + 1e-300
            weights = weights / weights.sum() + 1e-4 * self.even_weights
            solution = self.solve(solution.numbers, solution.frequencies, weights)
            if round_ % 4 == 0 or not len(solution.frequencies):
                solution = self.improve(solution, weights)
            if solution.errors_km.max() < best.errors_km.max():
                best = solution
            # No maximum can fall below a weighted RMS that has been minimised.
            if best.errors_km.max() < 1.005 * np.sqrt(weights @ solution.errors_km**2):
                break
        return best

    def _ellipse(self, numbers: Array) -> Array:
        return fast.positions_km(elements_from_row(self.row(numbers)), self.jd)

    def _waves(self, frequencies: Array) -> Array:
        """All the cosines, then all the sines."""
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
                nudge = np.eye(12)[index] * (1e-5 if "_deg" in name else 1e-7)
                moved = (self._ellipse(solution.numbers + nudge) - ellipse) / nudge[index]
                slopes.append(np.einsum("acn,nc->an", axes, moved))
        slopes += [slope * self.centuries for slope in slopes]
        if frequencies_too:
            cos, sin = np.split(self._waves(solution.frequencies), 2)
            of_cos, of_sin = np.split(solution.amplitudes[:, :, None], 2)
            slopes += list((of_sin * cos[:, None] - of_cos * sin[:, None]) * self.centuries)
        return np.array(slopes)


def _amplitudes(waves: Array, weights: Array, series: Array) -> Array:
    weighted = waves * weights
    normal = weighted @ waves.T + AMPLITUDE_RIDGE * np.eye(len(waves))
    return np.asarray(np.linalg.solve(normal, weighted @ series.T))
