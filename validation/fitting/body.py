"""Fitting one body, and measuring the result on dates that the fit did not see."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from kepler import J2000_JD, Elements, fast
from kepler.columns import JPL_LAYOUT, elements_from_row, every_column
from kepler.constants import DAYS_PER_CENTURY, Array
from kepler.elements import at_epoch, third_law_period_days
from kepler.periodic import Term

from ..core.frames import lengths
from ..core.span import thinned
from ..core.wording import counted
from ..references.observing import recheck
from ..references.reference import Reference
from .guess import FEWEST_DATES, first_guess
from .solver import Solution, Solver
from .spectrum import strongest_frequency

# The fit skips dates as long as it keeps this many an orbit, and this many in all.
DATES_AN_ORBIT, FEWEST_FIT_DATES = 24, 4000
FEWEST_DATES_AN_ORBIT = 12
MOST_TEST_DATES = 200_000
# Enough to find a body's mean distance, and so its period.
DATES_FOR_THE_PERIOD = 200
# Earth also swings about the EMB each month. Taking this for its period samples it every 3 days.
EARTH_PERIOD_DAYS = 72.0
DATES_A_TERM = 8
# Rounds of lowering the maximum error. They cost more with periodic terms.
ROUNDS_WITH_TERMS, ROUNDS_WITHOUT_TERMS = 40, 80
# Adjusting the frequencies is slow, so it is done after each early term, and then every few.
EARLY_TERMS, ADJUST_EVERY = 10, 5
_LONGITUDES = ("mean_longitude_deg", "long_perihelion_deg", "node_deg")


@dataclass(frozen=True)
class FittedBody:
    """A row with its terms, and its errors on the dates that were held back."""

    row: dict[str, float]
    terms: tuple[Term, ...]
    max_km: float
    rms_km: float
    test_dates: int


def fit_body(
    reference: Reference,
    body: str,
    jd: Array,
    *,
    start: Elements | None,
    most_terms: int,
    target_km: float | None,
    done: Callable[[float], None],
) -> FittedBody:
    """Fit an ellipse with rates, then add terms one by one up to `most_terms` or the target.

    `start` is tried beside our own first guess. `done` is called with the fraction of the work that
    is finished. Raises ValueError, with the reason, if the body cannot be fitted on these dates.
    """
    fit_jd, test_jd = _split_dates(reference, body, jd)
    true_km, test_km = (reference.positions_km(body, dates) for dates in (fit_jd, test_jd))
    guess = first_guess(fit_jd, true_km)
    solver = Solver(fit_jd, true_km, guess.epoch_jd)
    starts = [solver.start(guess)]
    if start:
        with suppress(ValueError):  # a start that is no ellipse on these dates is of no help
            starts.append(solver.start(at_epoch(start, guess.epoch_jd)))
    solution = min(starts, key=lambda s: float(np.mean(s.errors_km**2)))

    def finish(solution: Solution) -> FittedBody:
        rounds = ROUNDS_WITH_TERMS if len(solution.frequencies) else ROUNDS_WITHOUT_TERMS
        best = solver.minimise_maximum(solution, rounds)
        row, terms = _stored_form(solver.row(best.numbers), best.terms)
        errors = lengths(fast.positions_km(elements_from_row(row, terms), test_jd) - test_km)
        worst, rms = errors.argmax(), float(np.sqrt(np.mean(errors**2)))
        recheck(reference, body, test_jd[worst], test_km[worst])
        return FittedBody(row, terms, float(errors.max()), rms, len(test_jd))

    most_terms = min(most_terms, len(fit_jd) // DATES_A_TERM)
    for count in range(1, most_terms + 1):
        # The maximum cannot fall below the least-squares RMS, so until then it is not sought.
        if target_km and np.sqrt(np.mean(solution.errors_km**2)) < target_km:
            fitted = finish(solution)
            if fitted.max_km <= target_km:
                return fitted
        frequency = strongest_frequency(solver.centuries, solution.residual_km)
        frequencies = np.append(solution.frequencies, frequency)
        solution = solver.solve(solution.numbers, frequencies, solver.even_weights)
        adjust = count < EARLY_TERMS or count % ADJUST_EVERY == 0
        solution = solver.improve(solution, solver.even_weights, frequencies_too=adjust)
        done(count / most_terms)
    return finish(solution)


def _split_dates(reference: Reference, body: str, jd: Array) -> tuple[Array, Array]:
    """Split the dates: every few and the last one for the fit, and the others for the test."""
    if len(jd) < 2 * FEWEST_DATES:
        raise ValueError(f"it has {counted(len(jd), 'date')}, and a fit needs {2 * FEWEST_DATES}")
    sample_km = reference.positions_km(body, thinned(jd, DATES_FOR_THE_PERIOD))
    radius_km = float(lengths(sample_km).mean())
    period = EARTH_PERIOD_DAYS if body == "earth" else third_law_period_days(radius_km)
    step = float(np.median(np.diff(jd)))
    if body != "earth" and step > period / FEWEST_DATES_AN_ORBIT:
        raise ValueError("its dates are too far apart to follow it around its orbit")
    stride = max(2, min(int(period / DATES_AN_ORBIT / step), len(jd) // FEWEST_FIT_DATES))
    for_fit = np.arange(len(jd)) % stride == 0
    for_fit[-1] = True
    return jd[for_fit], thinned(jd[~for_fit], MOST_TEST_DATES)


def _stored_form(
    row: dict[str, float], terms: tuple[Term, ...]
) -> tuple[dict[str, float], tuple[Term, ...]]:
    """Round a fit for storing, and move its epoch to J2000 if it is still an ellipse there."""
    with suppress(ValueError):
        shift = (J2000_JD - row["epoch_jd"]) / DAYS_PER_CENTURY
        row = every_column(at_epoch(elements_from_row(row), J2000_JD))
        terms = tuple(_shifted(term, shift) for term in terms)
    rounded = {
        name: round(row[name] % 360 if name in _LONGITUDES else row[name], 12)
        for name in JPL_LAYOUT
    }
    if row["epoch_jd"] != J2000_JD:
        rounded["epoch_jd"] = row["epoch_jd"]
    return rounded, tuple(map(_rounded, terms))


def _rounded(term: Term) -> Term:
    frequency, *amplitudes_km = term
    return Term(round(frequency, 9), *(round(km, 3) for km in amplitudes_km))


def _shifted(term: Term, centuries: float) -> Term:
    """The same wave, with time counted from `centuries` later."""
    cos_km, sin_km = np.array(term[1::2]), np.array(term[2::2])
    phasors = cos_km - 1j * sin_km
    phasors *= np.exp(1j * np.radians(term.frequency_deg_per_century) * centuries)
    return Term(term[0], *np.column_stack([phasors.real, -phasors.imag]).ravel().tolist())
