"""Settling, once, which convention a model is in: as declared, as recorded, or as detected."""

import math
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ..core.convention import Y_UP_AXES, Convention, Frame, Gives, Origin
from ..core.errors import InputError, NotCoveredError
from ..core.grounds import Topic
from ..core.model import Model
from ..core.span import Span
from ..core.wording import figure, listing
from ..measuring.sides import true_km
from ..references.reference import Reference
from ..running.failures import CallError
from .adapters import MoonFromEarth, in_convention, seen_from_earth
from .detection import FIELDS, NONSENSE, Space, Trial, require_no_angles, samples_of, trials
from .moon import with_moon_placed

# Another convention is pointed out if it cuts the error this many times.
WORTH_A_HINT = 10.0
# One reading of a file's times or angles must be this many times better than the next.
DECISIVE = 3.0


@dataclass(frozen=True)
class KnownConvention:
    """What is known of the convention beforehand."""

    #: The fields that the options set.
    declared: dict[str, Any] = field(default_factory=dict)
    detect: bool = False
    #: Whether nothing is detected without `detect`, whatever the model gives.
    is_taken_at_its_word: bool = False
    #: What a baseline recorded, which leaves nothing to be detected.
    recorded: Convention | None = None
    #: False for a baseline that recorded no convention.
    has_recorded_unit: bool = True
    #: The units in which the baseline's times and angles were read.
    recorded_units: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Settler:
    """Tries conventions on a few dates of the span, for the bodies that the user named or all."""

    reference: Reference
    span: Span
    bodies: Sequence[str] | None

    def settle(self, readings: Sequence[Model], known: KnownConvention) -> Model:
        """Pick one of the ways to read a model, and give it its convention.

        A baseline's convention is taken as it is. Otherwise the options hold, and the rest is
        detected with --detect, or if the model gives anything but x, y and z in a known unit.
        """
        readings = [_as_declared(model, known) for model in readings]
        if known.recorded:
            recorded = known.recorded_units.items()
            alike = (m for m in readings if m.provenance.units_taken.items() <= recorded)
            model = next(alike, readings[0])
        else:
            model = self._detected(readings, known)
        return with_moon_placed(model, self.reference, self.span, self.bodies)

    def with_hint(self, model: Model, is_taken_at_its_word: bool) -> Model:
        """Add the convention that the model fits better than its own, if there is one.

        Other coordinates than x, y and z have been through detection, unless they were taken at
        their word, and get no sentence.
        """
        is_xyz, provenance = model.gives is Gives.XYZ, model.provenance
        if provenance.is_built_in or not (is_xyz or is_taken_at_its_word):
            return model
        # A unit that the model states itself is not doubted, but one from an option is.
        free = _fields_to_try(model, is_unit_known=provenance.length_unit_from == "file")
        try:
            tried = self._trials(model, free)
        except CallError:
            return model  # measuring will meet the failure too, and name its first date
        stated = next((trial for trial in tried if trial.convention == model.convention), None)
        least_gain = WORTH_A_HINT if is_xyz else 1.0
        if not stated or not tried[0].error < min(stated.error / least_gain, NONSENSE):
            return model
        hints = provenance.hints or ([_hint(stated, tried[0])] if is_xyz else [])
        provenance = replace(provenance, likelier=tried[0].convention, hints=hints)
        return replace(model, provenance=provenance)

    def _detected(self, readings: Sequence[Model], known: KnownConvention) -> Model:
        """Let the positions tell all that is left open and may be detected."""
        model = readings[0]
        may_detect = known.detect or not known.is_taken_at_its_word
        has_unit = model.provenance.length_unit_from is not None
        is_wanted = known.detect or (may_detect and model.gives is not Gives.XYZ) or not has_unit
        free, best = _free_fields(model, known) if is_wanted else [], None
        if len(readings) > 1 or free:  # a wrong convention must not hide which reading is right
            model, best = self._likeliest(readings, _free_fields(model, known))
        if free and best:
            if not may_detect:
                raise _no_unit(model, best.convention)
            model = _in_detected(model, best)
        elif not has_unit:
            raise InputError(
                f"{model.name}: no unit is given, and the numbers do not tell it. Say which, as "
                "with --length-unit au, km, m or 0.01au."
            )
        options = _detected_options(model, free)
        return replace(model, provenance=replace(model.provenance, detected_options=options))

    def _trials(self, model: Model, free: Sequence[str]) -> list[Trial]:
        """Try the conventions that differ in the free fields; the likeliest comes first.

        The list is empty if there is nothing to try them on.
        """
        try:
            samples = samples_of(model, self.reference, self.span, self.bodies)
            if model.gives is Gives.XYZ and model.kind != "table":
                require_no_angles(model, samples, self.reference)
        except NotCoveredError:
            return []
        if set(samples) == {"moon"}:  # always from Earth, and in a unit of its own
            placed = with_moon_placed(model, self.reference, self.span, ["moon"])
            if isinstance(placed.source, MoonFromEarth):
                return []
            samples = samples_of(placed, self.reference, self.span, ["moon"])
            free = [name for name in free if name not in ("origin", "km_per_unit")]
        return trials(
            samples, partial(true_km, self.reference), Space(model.gives, model.convention, free)
        )

    def _likeliest(
        self, readings: Sequence[Model], free: Sequence[str]
    ) -> tuple[Model, Trial | None]:
        """Pick the reading of the times and angles that fits clearly best, with its best trial."""
        bests = [next(iter(self._trials(model, free)), None) for model in readings]
        errors = [best.error if best else math.inf for best in bests]
        first, *rest = np.argsort(errors).tolist()
        model = readings[first]
        if rest and not errors[first] < min(NONSENSE, errors[rest[0]] / DECISIVE):
            raise InputError(
                f"{model.name} does not say in which unit its times or angles are, and its "
                f"positions do not tell. Say which: {listing(map(_unit_options, readings), 'or')}."
            )
        if rest:
            model = model.with_notes(f"The positions show how to read it: {_unit_options(model)}.")
        return model, bests[first]


def _as_declared(model: Model, known: KnownConvention) -> Model:
    """Give the model the convention that a baseline and the options state."""
    convention = own = model.convention
    if known.recorded:
        convention = _as_recorded(model, known.recorded, known.has_recorded_unit)
    elif model.bodies == ("sun",) and "origin" not in known.declared:
        convention = replace(own, origin=Origin.EARTH)
        model = model.with_notes("It has only the Sun, so it is taken to look from Earth.")
    elif known.is_taken_at_its_word and not known.detect and model.gives is Gives.XZ:
        convention = replace(own, axes=Y_UP_AXES)  # its plane can only be the ecliptic
    convention = replace(convention, **known.declared)
    if convention.origin is Origin.EARTH and model.kind in ("table", "peer"):
        return seen_from_earth(_taken_as(model, replace(convention, origin=Origin.SUN)))
    return _taken_as(model, convention)


def _as_recorded(model: Model, recorded: Convention, has_unit: bool) -> Convention:
    """The recorded convention, but with any unit or frame that the model now states itself."""
    if model.provenance.length_unit_from in ("file", "option") or not has_unit:
        recorded = replace(recorded, km_per_unit=model.convention.km_per_unit)
    if _states_its_frame(model) and not model.provenance.is_built_in:
        recorded = replace(recorded, frame=model.convention.frame)
    return recorded


def _taken_as(model: Model, convention: Convention) -> Model:
    """Put the model in this convention, with a note if it is known to be in another."""
    if convention == model.convention:
        return model
    if model.kind == "peer":
        return model.with_notes("Of the conventions, a peer takes only --origin earth.")
    has_other_frame = _states_its_frame(model) and convention.frame != model.convention.frame
    if model.provenance.is_built_in or has_other_frame:  # JPL's Pluto fits from the barycentre
        model = model.with_notes(
            f"Its positions are {model.convention.describe()}. The options convert nothing: "
            f"they only have it taken as {convention.describe()}."
        )
    return in_convention(model, convention)


def _states_its_frame(model: Model) -> bool:
    return model.table is not None and model.table.frame != Frame.ECLIPTIC


def _in_detected(model: Model, best: Trial) -> Model:
    """Put the model in the convention that was found, and say so before its other notes."""
    found = best.convention
    if best.fits:
        declare = f" To declare that: {words}" if (words := _options_for(found, model)) else ""
        note = f"Detected: its positions are {found.describe()}.{declare}"
    else:
        note = (
            f"No convention fits its positions. They are taken as {found.describe()}, which "
            f"leaves them off by about {figure(100 * best.error, 2)}% of their distance. "
            "A diagnosis may say why."
        )
    notes, hints = [note, *model.provenance.notes], [] if best.fits else [note]
    provenance = replace(model.provenance, notes=notes, hints=hints)
    return replace(in_convention(model, found), provenance=provenance)


def _free_fields(model: Model, known: KnownConvention) -> list[str]:
    """List the fields of the convention that are left to be detected."""
    unit_from = model.provenance.length_unit_from
    is_unit_known = unit_from == "option" or (unit_from == "file" and not known.detect)
    fields = _fields_to_try(model, is_unit_known=is_unit_known)
    return [name for name in fields if name not in known.declared]


def _fields_to_try(model: Model, *, is_unit_known: bool) -> list[str]:
    """List the fields of a convention in which a model of this kind can differ from ours."""
    fixed = set()
    if is_unit_known or model.kind in ("table", "peer") or not model.gives.has_distance:
        fixed.add("km_per_unit")
    if model.gives.has_angles:
        fixed.add("axes")
    return [name for name in FIELDS if name not in fixed]


def _detected_options(model: Model, detected: Sequence[str]) -> list[str]:
    """Write an option for all that the positions told, even where it came out as the default."""
    is_sized = model.provenance.length_unit_from == "size"
    fields = [name for name in FIELDS if name in detected or (is_sized and name == "km_per_unit")]
    words = model.convention.options_for(fields)
    angle_unit = model.provenance.grounds.others.get(Topic("angle unit"))
    if angle_unit and angle_unit.is_guess:
        words += ["--angle-unit", angle_unit.value]
    return words


def _options_for(found: Convention, model: Model) -> str:
    """Write the options that would declare what was found. A scene's unit is always among them."""
    has_own_unit = model.provenance.length_unit_from is None
    differing = found.differences(Convention(km_per_unit=model.convention.km_per_unit))
    names = [
        name for name in FIELDS if name in differing or (has_own_unit and name == "km_per_unit")
    ]
    return shlex.join(found.options_for(names))


def _unit_options(model: Model) -> str:
    """Write the options that pick this reading, as in "--angle-unit rad"."""
    taken = model.provenance.units_taken
    return " ".join(f"--{name.replace('_', '-')} {unit}" for name, unit in taken.items())


def _hint(stated: Trial, best: Trial) -> str:
    km_per_unit = stated.convention.km_per_unit
    options = best.convention.options(Convention(km_per_unit=km_per_unit))
    taken_as = best.convention.describe(with_unit=best.convention.km_per_unit != km_per_unit)
    return (
        f"The error would be {figure(stated.error / best.error, 2)} times smaller if its positions "
        f"were taken as {taken_as}. If that is meant, add: {shlex.join(options) or 'no option'}"
    )


def _no_unit(model: Model, likeliest: Convention) -> InputError:
    return InputError(
        f"{model.name} has a unit of its own, and a check detects none. Its positions seem to be "
        f"{likeliest.describe(with_unit=True)}. If that is meant, add: "
        + _options_for(likeliest, model)
    )
