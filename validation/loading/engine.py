"""A user's engine as a model: which bodies it has, and in which units it answers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from kepler.constants import Array

from ..core.coverage import Coverage
from ..core.dates import format_date
from ..core.grounds import Grounds, grounds_of_angles
from ..core.model import FUNCTION_FAILS, Model, Provenance, UnitSource
from ..core.options import ReadingOptions
from ..core.source import LARGEST_COORDINATE
from ..core.wording import listing
from ..published.units import Unit
from ..reading.document import Request
from ..reading.meaning.coordinates import Coordinates
from ..reading.meaning.positions import unit_by_size
from ..reading.vocabulary import unit_option
from ..running.all_at_once import AllAtOnce
from ..running.asking import RARE_BODIES, Asker
from ..running.body_by_body import BodyByBody
from ..running.call import Call
from ..running.failures import CallError, UnknownBodyError


def engine_of_call(
    name: str,
    call: Call,
    options: ReadingOptions,
    request: Request,
    trial_dates: Mapping[str, float],
) -> "Engine":
    """Make an engine of a call, which is asked body by body if it takes a body."""
    asker = (
        BodyByBody(name, call, request.mapping)
        if call.takes_body
        else AllAtOnce(name, call, request.mapping, request.only_body)
    )
    return Engine(asker, options, request.bodies, trial_dates)


class Engine:
    """A call or a command, for those bodies in `trial_dates` for which it answers on their date.

    `wanted` has the bodies that the user named, if any. Raises CallError if it fails for a body
    that is needed, or knows none.
    """

    def __init__(
        self,
        asker: Asker,
        options: ReadingOptions,
        wanted: Sequence[str] | None,
        trial_dates: Mapping[str, float],
    ) -> None:
        self.name = asker.name
        self.notes: list[str] = []
        self.found_call = ""
        #: Its table may be in this file, or in one that this imports.
        self.file = asker.file
        self._asker, self._trial_dates = asker, trial_dates
        self._has_angle_option = bool(options.get("angle_unit"))
        self._try_each_body(wanted)
        self._keep_bodies_that_answer_alike()
        self.notes += asker.notes
        self._settle_length_unit(options.get("length_unit"))
        self._angle_units = self._possible_angle_units(options.get("angle_unit"))

    def readings(self) -> list[Model]:
        """Make a model for each unit that its angles can be in. The positions choose later."""
        return [self._model_with(unit) for unit in self._angle_units]

    def positions_km(self, body: str, jd_tdb: Array, angle_unit: Unit | None = None) -> Array:
        """Make the call for these dates. Angles that state no unit are taken in `angle_unit`."""
        values = self._asker.values(body, jd_tdb)
        is_finite = (np.abs(values) < LARGEST_COORDINATE).all(axis=0)
        if not is_finite.all():
            raise CallError(
                f"{self.name} returned {values.T[~is_finite][0].tolist()} for {body} on "
                f"{format_date(jd_tdb[~is_finite][0])}.",
                "Every coordinate must be a finite number (not NaN or infinity); correct the "
                "function for that date.",
            )
        coordinates = self._asker.layouts[body].coordinates
        vectors = coordinates.vectors(values, angle_unit)
        # Lengths whose names state a unit have been turned into km already.
        states_unit = any(column.unit for column in coordinates.lengths)
        return vectors if states_unit else vectors * self.convention.km_per_unit

    def require_a_position(self) -> None:
        """Raise the first body's CallError, unless some body is finite on its trial date."""
        failures = []
        for body in self.bodies:
            try:
                self.positions_km(body, self._trial_date(body))
            except CallError as failure:
                failures.append(failure)
            else:
                return
        raise failures[0]

    def tells_bodies_apart(self) -> bool:
        """Whether the first two bodies get different positions, or there is only one.

        If not, the code may be giving one answer, such as zeros, to every name that it lacks.
        """
        try:
            first, *others = (self.positions_km(b, self._trial_date(b)) for b in self.bodies[:2])
        except CallError:
            return False
        return not any(np.array_equal(first, other) for other in others)

    def _try_each_body(self, wanted: Sequence[str] | None) -> None:
        """Try the call for each body. A failure for one that is needed ends the run."""
        trial_dates = self._trial_dates
        errors = self._asker.learn(trial_dates)
        failures = {b: e for b, e in errors.items() if not isinstance(e, UnknownBodyError)}
        needed = wanted or self._needed_bodies(trial_dates)
        if fatal := [failure for body, failure in failures.items() if body in needed]:
            raise fatal[0]
        if not self._asker.layouts:
            first = [*failures.values(), *errors.values()][0]
            raise CallError(first.fact, f"It knows none of {listing(trial_dates)}.")
        self._failures = {body: str(failure) for body, failure in failures.items()}
        self._left_out = dict.fromkeys(failures, FUNCTION_FAILS)
        if "earth" in failures and not wanted:
            self.notes.append(f"Earth is left out. {failures['earth'].fact}")

    def _keep_bodies_that_answer_alike(self) -> None:
        """Take the bodies that have the same coordinates as the first, and list the unknown."""
        layouts = self._asker.layouts
        self.gives = next(iter(layouts.values())).coordinates.gives
        others = [
            body for body, layout in layouts.items() if layout.coordinates.gives != self.gives
        ]
        self._left_out |= dict.fromkeys(others, "in other coordinates than the rest")
        self.bodies = tuple(body for body in layouts if body not in others)
        not_expected = {*RARE_BODIES, "earth"} if "emb" in self.bodies else RARE_BODIES
        not_known = (body for body in self._trial_dates if body not in layouts)
        expected = [body for body in not_known if body not in not_expected]
        self._skipped = (*expected, *self._asker.other_bodies)

    def _needed_bodies(self, bodies: Iterable[str]) -> list[str]:
        """List the bodies for which a failure ends the run, if the user named none.

        They are the planets, with the barycentre only if it has to stand in for Earth. A written
        call that gives angles may look from Earth, and so need not answer for that.
        """
        layouts, optional = self._asker.layouts, {"moon", "sun"}
        gives_angles = any(layout.coordinates.gives.has_angles for layout in layouts.values())
        if gives_angles and not self._asker.is_plain:
            optional |= {"earth", "emb"}
        elif "earth" in layouts:
            optional.add("emb")
        return [body for body in bodies if body not in optional]

    def _settle_length_unit(self, option: str | None) -> None:
        """Take the unit from the answer's names, such as `x_au`, or else from the option.

        Without either, a plain function is in km, and a written call's sizes tell its unit.
        """
        coordinates = self._asker.layouts[self.bodies[0]].coordinates
        stated = next((column.unit for column in coordinates.lengths if column.unit), None)
        self._unit_from: UnitSource | None
        if stated:
            km_per_unit, self._unit_from = stated.factor, "file"
        elif unit := unit_option(option, "length"):
            km_per_unit, self._unit_from = unit.factor, "option"
        elif self._asker.is_plain or not coordinates.gives.has_distance:
            km_per_unit, self._unit_from = 1.0, "default"
        elif sizes := self._sizes(coordinates):
            km_per_unit, self._unit_from = unit_by_size(sizes, self.notes)
        else:
            km_per_unit, self._unit_from = 1.0, None
        self.convention = replace(coordinates.usual_convention, km_per_unit=km_per_unit)

    def _sizes(self, coordinates: Coordinates) -> dict[str, float]:
        """Each body's distance on its trial date, in the code's unit, unless it is 0 or absurd."""
        sizes = {}
        for body in self.bodies:
            values = self._asker.values(body, self._trial_date(body))
            size = float(np.linalg.norm(coordinates.vectors(values, angle_unit=None)))
            if 0 < size < LARGEST_COORDINATE:
                sizes[body] = size
        return sizes

    def _possible_angle_units(self, option: str | None) -> Sequence[Unit | None]:
        """List the units that its angles can be in; just None if it has none that need one."""
        layout = self._asker.layouts[self.bodies[0]]
        if not layout.coordinates.gives.has_angles or layout.has_angle_unit:
            return [None]
        tried = np.hstack([self._asker.values(b, self._trial_date(b)) for b in self.bodies])
        return layout.coordinates.angle_units(list(tried), option)

    def _model_with(self, angle_unit: Unit | None) -> Model:
        provenance = Provenance(
            self.notes,
            grounds_of_angles(angle_unit.name, self._has_angle_option) if angle_unit else Grounds(),
            {"angle_unit": angle_unit.name} if angle_unit else {},
            self._unit_from,
            found_call=self.found_call,
            skipped=self._skipped,
            left_out=self._left_out,
            failures=self._failures,
        )
        source = EngineSource(self, angle_unit)
        return Model(
            source,
            self._asker.kind,
            self.convention,
            self.gives,
            dates_at_once=self._asker.dates_at_once,
            provenance=provenance,
        )

    def _trial_date(self, body: str) -> Array:
        return np.array([self._trial_dates[body]])


@dataclass(frozen=True)
class EngineSource:
    """An engine, with its angles taken in one unit."""

    engine: Engine
    angle_unit: Unit | None

    @property
    def name(self) -> str:
        return self.engine.name

    @property
    def bodies(self) -> tuple[str, ...]:
        return self.engine.bodies

    def coverage(self, body: str) -> Coverage:
        return Coverage()

    def positions_km(self, body: str, jd_tdb: Array) -> Array:
        return self.engine.positions_km(body, jd_tdb, self.angle_unit)
