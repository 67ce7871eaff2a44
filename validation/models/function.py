"""A user's function, f(body, jd_tdb), as a model."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from kepler.constants import Array

from ..core.dates import format_date, format_span
from ..core.errors import InputError
from ..core.grounds import grounds_of_angles
from ..core.options import ReadingOptions
from ..core.source import LARGEST_COORDINATE, Source
from ..core.wording import listing
from ..published.units import Unit
from ..reading.vocabulary import unit_option
from .answers import Form, form_of
from .failures import ForeignError, describe_exception, is_refusal
from .importing import own_streams

# Not two or three, so that a result of shape (3, n) cannot pass for (n, 3).
TRIAL_LENGTH = 4
# Few functions know these, so a failure for them ends the run only if they are needed.
_RARE_BODIES = ("emb", "moon", "sun")


class _UnknownBodyError(InputError):
    """The function does not know the body."""


class FunctionModel(Source):
    """Calls the function with arrays of dates if it takes them, and else once for each date."""

    kind = "function"
    slow = True

    def __init__(
        self,
        name: str,
        function: Callable[..., Any],
        options: ReadingOptions,
        wanted: Sequence[str] | None,
        trial_dates: Mapping[str, float],
    ) -> None:
        super().__init__(name, [])
        self._function, self._mapping = function, options.get("columns") or {}
        self._forms: dict[str, Form] = {}
        self._takes_arrays: dict[str, bool] = {}
        self._angle_unit: Unit | None = None
        self._find_bodies(wanted, trial_dates)
        if not all(self._takes_arrays[body] for body in self.bodies):
            self.notes.append(
                "The function does not take an array of dates, so it is called once for each date."
            )
        self._settle_units(options, trial_dates)

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        values = self._values(body, jd_tdb)
        sound = (np.abs(values) < LARGEST_COORDINATE).all(axis=0)
        if not sound.all():
            raise InputError(
                f"{self.name} returned {values.T[~sound][0].tolist()} for {body} on "
                f"{format_date(jd_tdb[~sound][0])}. Every coordinate must be a finite number "
                "(not NaN or infinity); mend the function for that date."
            )
        coordinates = self._forms[body].coordinates
        vectors = coordinates.vectors(values, self._angle_unit)
        in_km = any(column.unit for column in coordinates.lengths)
        return vectors * (self.convention.km_per_unit / (self._stated_km if in_km else 1.0))

    def _find_bodies(self, wanted: Sequence[str] | None, trial_dates: Mapping[str, float]) -> None:
        """Try the function for each body. A failure for one that is needed ends the run."""
        refusals: dict[str, str] = {}
        failures: dict[str, str] = {}
        with own_streams():
            for body, jd in trial_dates.items():
                try:
                    self._takes_arrays[body] = self._try(body, jd)
                except _UnknownBodyError as refusal:
                    refusals[body] = str(refusal)
                except InputError as failure:
                    if body in (wanted or self._needed_bodies(trial_dates)):
                        raise
                    failures[body] = str(failure)
        if not self._takes_arrays:
            raise InputError(
                f"{self.name} knows none of {listing(trial_dates)}. Bodies are passed as these "
                f"lower-case keys. {[*failures.values(), *refusals.values()][0]}"
            )
        self.failures = failures
        self.gives = self._forms[next(iter(self._takes_arrays))].coordinates.gives
        others = [b for b in self._takes_arrays if self._forms[b].coordinates.gives != self.gives]
        if set(others) - {"sun"}:
            self.notes.append(
                f"Left out, for giving other coordinates than the rest: {listing(others)}."
            )
        self.bodies = tuple(body for body in self._takes_arrays if body not in others)
        unmissed = {*_RARE_BODIES, "earth"} if "emb" in self.bodies else _RARE_BODIES
        self.unknown_bodies = tuple(
            body for body in trial_dates if body not in (*self._takes_arrays, *unmissed)
        )

    def _needed_bodies(self, bodies: Iterable[str]) -> list[str]:
        """The planets, with the barycentre only if it has to stand in for Earth."""
        spare = _RARE_BODIES if "earth" in self._takes_arrays else ("moon", "sun")
        return [body for body in bodies if body not in spare]

    def _settle_units(self, options: ReadingOptions, trial_dates: Mapping[str, float]) -> None:
        form = self._forms[self.bodies[0]]
        coordinates = form.coordinates
        stated = next((column.unit for column in coordinates.lengths if column.unit), None)
        unit = stated or unit_option(options.get("length_unit"), "length")
        self._stated_km = stated.factor if stated else 1.0
        self.unit_from = "file" if stated else "option" if unit else "size"
        self.convention = replace(
            coordinates.usual_convention, km_per_unit=unit.factor if unit else 1.0
        )
        if not coordinates.gives.has_angles or form.has_angle_unit:
            return
        tried = np.hstack([self._values(b, np.array([trial_dates[b]])) for b in self.bodies])
        readings = [self]
        for angle_unit in coordinates.angle_units(list(tried), options.get("angle_unit")):
            reading = copy.copy(self) if self._angle_unit else self
            reading._angle_unit, reading.choices = angle_unit, {"angle_unit": angle_unit.name}
            reading.grounds = grounds_of_angles(angle_unit.name, bool(options.get("angle_unit")))
            readings.append(reading)
        self.other_readings = readings[2:]

    def _values(self, body: str, jd: Array) -> Array:
        with own_streams():
            if self._takes_arrays[body]:
                return self._call_with_array(body, jd)
            return np.hstack([self._call(body, date) for date in jd.tolist()])

    def _try(self, body: str, jd: float) -> bool:
        """Whether the function takes arrays for this body. Raises if it takes nothing."""
        try:
            self._call(body, np.full(TRIAL_LENGTH, jd), is_trial=True)
        except InputError as with_array:
            try:
                self._call(body, jd, is_trial=True)
            except InputError as with_number:
                # Report the call that the function was written for.
                choked_on_array = "array" in str(with_array.__cause__)
                raise (with_number if choked_on_array else with_array) from None
            return False
        return True

    def _call_with_array(self, body: str, jd: Array) -> Array:
        try:
            return self._call(body, jd.copy())
        except InputError as error:
            if len(jd) == 1 or error.__cause__ is None:
                raise
            # Halve the dates until the one that it fails on is found.
            for half in np.array_split(jd, 2):
                self._call_with_array(body, half)
            raise

    def _call(self, body: str, jd: Array | float, is_trial: bool = False) -> Array:
        try:
            answer = self._function(body, jd)
        except (Exception, SystemExit) as error:
            message = f"{self._occasion(body, jd)} it raised {describe_exception(error)}."
            if not is_trial:
                raise InputError(f"{message} Mend the function.") from error
            if self._means_unknown(error, body, jd):
                raise _UnknownBodyError(message) from error
            raise InputError(
                f"{message} Mend the function, or have it return nothing for a body that it "
                "does not know."
            ) from error
        if answer is None:
            raise _UnknownBodyError(f"{self._occasion(body, jd)} it returned None.")
        try:
            if is_trial:
                self._forms[body] = form_of(answer, self._mapping)
            return self._forms[body].values(answer, None if isinstance(jd, float) else len(jd))
        except InputError as error:
            raise InputError(f"{self._occasion(body, jd)} it returned {error}") from None

    def _means_unknown(self, error: BaseException, body: str, jd: Array | float) -> bool:
        """Python refuses a planet with a KeyError; JavaScript has no error of its own for that."""
        may_refuse = isinstance(error, KeyError | ForeignError) or body in _RARE_BODIES
        return may_refuse and is_refusal(error, body, lambda other: self._function(other, jd))

    def _occasion(self, body: str, jd: Array | float) -> str:
        first, last = float(np.min(jd)), float(np.max(jd))
        when = f"{format_date(first)} (JD {first})" if first == last else format_span(first, last)
        return f"When {self.name} was called for {body} on {when},"
