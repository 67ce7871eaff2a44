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
from ..core.source import Source
from ..core.span import thinned
from ..core.wording import counted
from .guess import FEWEST_DATES, first_guess
from .solver import Solution, Solver
from .spectrum import strongest_frequency

DATES_AN_ORBIT = 24
FEWEST_FIT_DATES = 4000
MOST_TEST_DATES = 200_000
# Earth also swings about the barycentre with the Moon.
EARTH_PERIOD_DAYS = 72.0
DATES_A_TERM = 8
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
    reference: Source,
    body: str,
    jd: Array,
    start: Elements | None,
    most_terms: int,
    target_km: float | None,
    done: Callable[[float], None],
) -> FittedBody:
    """Add terms one by one, up to `most_terms` or until the target is met."""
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
        best = solver.minimise_maximum(solution, 40 if len(solution.frequencies) else 80)
        row, terms = _stored_form(solver.row(best.numbers), best.terms)
        errors = lengths(fast.positions_km(elements_from_row(row, terms), test_jd) - test_km)
        rms = float(np.sqrt(np.mean(errors**2)))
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
        solution = solver.improve(solution, solver.even_weights, count < 10 or count % 5 == 0)
        done(count / most_terms)
    return finish(solution)


def _split_dates(reference: Source, body: str, jd: Array) -> tuple[Array, Array]:
    """Every few dates and the last for the fit; the others for the test."""
    if len(jd) < 2 * FEWEST_DATES:
        raise ValueError(f"it has {counted(len(jd), 'date')}, and a fit needs {2 * FEWEST_DATES}")
    radius_km = float(lengths(reference.positions_km(body, thinned(jd, 200))).mean())
    period = EARTH_PERIOD_DAYS if body == "earth" else third_law_period_days(radius_km)
    step = float(np.median(np.diff(jd)))
    if body != "earth" and step > period / 12:
        raise ValueError("its dates are too far apart to follow it around its orbit")
    stride = max(2, min(int(period / DATES_AN_ORBIT / step), len(jd) // FEWEST_FIT_DATES))
    for_fit = np.arange(len(jd)) % stride == 0
    for_fit[-1] = True
    return jd[for_fit], thinned(jd[~for_fit], MOST_TEST_DATES)


def _stored_form(
    row: dict[str, float], terms: tuple[Term, ...]
) -> tuple[dict[str, float], tuple[Term, ...]]:
    """Counted from J2000 like JPL's table, if the orbit is still an ellipse there, and rounded."""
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
    return rounded, tuple(Term(round(t[0], 9), *(round(km, 3) for km in t[1:])) for t in terms)


def _shifted(term: Term, centuries: float) -> Term:
    """The same wave, with time counted from `centuries` later."""
    phasors = np.array(term[1::2]) - 1j * np.array(term[2::2])
    phasors *= np.exp(1j * np.radians(term.frequency_deg_per_century) * centuries)
    return Term(term[0], *np.column_stack([phasors.real, -phasors.imag]).ravel().tolist())
