"""Settling, once, which convention a model is in: as declared, as recorded, or as detected."""

import copy
import math
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from kepler import AU_KM

from ..core.convention import Y_UP_AXES, Convention, Gives, Origin, unit_text
from ..core.errors import InputError, NotCoveredError
from ..core.frames import lengths
from ..core.grounds import By, Choice, Topic
from ..core.source import Moon, Source
from ..core.span import Span
from ..core.wording import figure, listing
from ..models.from_earth import SeenFromEarth
from ..published.units import EARTH_RADIUS
from ..references.reference import Reference
from .detection import FIELDS, NONSENSE, Space, Trial, require_no_angles, samples_of, trials
from .sides import true_km

# Another convention is pointed out if it cuts the error this many times.
WORTH_A_HINT = 10.0
# One reading of a file's times or angles must be this many times better than the next.
DECISIVE = 3.0
# The Moon is so far from Earth, with room for a rough model, and so far from the Sun.
MOON_FROM_EARTH_KM = (250_000.0, 550_000.0)
MOON_FROM_SUN_AU = (0.9, 1.1)
# So many of a file's dates show the Moon's distance.
MOON_DATES = 5
_MOON_UNITS_KM = (1.0, AU_KM, EARTH_RADIUS.factor, 1e-3)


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
    recorded_choices: dict[str, str] = field(default_factory=dict)


class Settler:
    """Tries conventions on a few dates of the span."""

    def __init__(self, reference: Reference, span: Span, bodies: Sequence[str] | None) -> None:
        self.reference, self.span, self.bodies = reference, span, bodies

    def settle(self, loaded: Source, terms: KnownConvention) -> Source:
        """Return a copy of the model that knows its convention, and the units of its numbers.

        A baseline's convention is taken as it is. Otherwise the options hold, and the rest is
        detected with --detect, or if the model gives anything but x, y and z in a known unit.
        """
        readings = [_declare(model, terms) for model in (loaded, *loaded.other_readings)]
        if terms.recorded:
            chosen = (m for m in readings if m.choices.items() <= terms.recorded_choices.items())
            return self._place_moon(next(chosen, readings[0]))
        may_detect = terms.detect or not terms.is_taken_at_its_word
        has_unit = loaded.unit_from is not None
        is_wanted = terms.detect or (may_detect and loaded.gives is not Gives.XYZ) or not has_unit
        free = _free_fields(loaded, terms) if is_wanted else []
        model, best = readings[0], None
        if len(readings) > 1:  # a wrong convention must not hide which reading is right
            model, best = self._likeliest(readings, _free_fields(loaded, terms))
        elif free:
            model, best = self._likeliest(readings, free)
        if free and best:
            options = _options(best.convention, model)
            if not may_detect:
                raise _no_unit(model, best.convention, options)
            model.convention = best.convention
            model.notes.insert(0, _detected(best, options) if best.fits else _misfit(best))
            model.misfit = "" if best.fits else model.notes[0]
        elif not has_unit:
            raise InputError(
                f"{model.name}: no unit is given, and the numbers do not tell it. Say which, as "
                "with --length-unit au, km, m or 0.01au."
            )
        model.pinning_options = _pinning_options(model, free)
        return self._place_moon(model)

    def hints(self, model: Source) -> list[str]:
        """A sentence if no convention fits the model, or if another than its own plainly does."""
        if model.misfit:
            return [model.misfit]
        if model.gives is not Gives.XYZ or not (found := self._better_trial(model)):
            return []
        best, gain = found
        options = best.convention.options(Convention(km_per_unit=model.convention.km_per_unit))
        has_other_unit = best.convention.km_per_unit != model.convention.km_per_unit
        taken_as = best.convention.describe(with_unit=has_other_unit)
        return [
            f"The error would be {figure(gain, 2)} times smaller if its "
            f"positions were taken as {taken_as}. If that is meant, add: "
            f"{shlex.join(options) or 'no option'}"
        ]

    def likelier_convention(self, model: Source) -> Convention | None:
        """The convention that a report would detect or hint at, if that is not the model's."""
        found = self._better_trial(model)
        return found[0].convention if found else None

    def _better_trial(self, model: Source) -> tuple[Trial, float] | None:
        """The likeliest convention, if it beats the model's own, and how many times it does."""
        if model.is_built_in:
            return None
        # A unit that the model states itself is not doubted, but one from an option is.
        tried = self._trials(model, _fields_to_try(model, is_unit_known=model.unit_from == "file"))
        stated = next((trial for trial in tried if trial.convention == model.convention), None)
        least_gain = WORTH_A_HINT if model.gives is Gives.XYZ else 1.0
        if not stated or not tried[0].error < min(stated.error / least_gain, NONSENSE):
            return None
        return tried[0], stated.error / tried[0].error

    def _trials(self, model: Source, free: Sequence[str]) -> list[Trial]:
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
            model = self._place_moon(copy.copy(model))
            scale = model.moon.scale if model.gives.has_distance else 1.0
            samples = {"moon": samples["moon"]._replace(as_given=samples["moon"].as_given * scale)}
            free = [name for name in free if name not in ("origin", "km_per_unit")]
            if not model.moon.is_from_earth:
                return []
        return trials(
            samples, partial(true_km, self.reference), Space(model.gives, model.convention, free)
        )

    def _likeliest(
        self, readings: list[Source], free: Sequence[str]
    ) -> tuple[Source, Trial | None]:
        """Pick the reading of the times and angles that fits clearly best, with its best trial."""
        bests = [next(iter(self._trials(model, free)), None) for model in readings]
        errors = [best.error if best else math.inf for best in bests]
        first, *rest = np.argsort(errors).tolist()
        model = readings[first]
        if rest and not errors[first] < min(NONSENSE, errors[rest[0]] / DECISIVE):
            ways = listing((shlex.join(_choice_options(m)) for m in readings), "or")
            raise InputError(
                f"{model.name} does not say in which unit its times or angles are, and its "
                f"positions do not tell. Say which: {ways}."
            )
        if rest:
            model.notes.append(
                f"The positions show how to read it: {shlex.join(_choice_options(model))}."
            )
        return model, bests[first]

    def _place_moon(self, model: Source) -> Source:
        """Tell by the Moon's distance whether it is given from Earth, and in which unit."""
        if "moon" not in model.bodies or not model.gives.has_distance or model.is_built_in:
            return model
        own = model.own_dates("moon")
        jd = self.span.sample(1) if own is None else own[:MOON_DATES]
        km = float(np.median(lengths(model.positions_km("moon", jd))))
        unit = model.convention.km_per_unit
        is_one_au_away = MOON_FROM_SUN_AU[0] < km / AU_KM < MOON_FROM_SUN_AU[1]
        if is_one_au_away and model.convention.origin is not Origin.EARTH:
            model.moon = Moon(is_from_earth=False)
        elif scale := _moon_scale(km, unit):
            model.moon = Moon(scale=scale)
        elif model.kind == "function" and "moon" not in (self.bodies or ()):
            # This is no Moon: the function answers to any name.
            model.bodies = tuple(body for body in model.bodies if body != "moon")
        if "moon" in model.bodies:
            model.grounds = model.grounds.plus(Topic("moon"), _moon_choice(model.moon, unit))
        return model


def _moon_scale(km: float, km_per_unit: float) -> float | None:
    """Find the factor that makes this the Moon's distance: 1, or that of another usual unit."""
    least, most = MOON_FROM_EARTH_KM
    scales = (1.0, *(unit_km / km_per_unit for unit_km in _MOON_UNITS_KM))
    return next((scale for scale in scales if least < km * scale < most), None)


def _moon_choice(moon: Moon, km_per_unit: float) -> Choice:
    origin = "from Earth" if moon.is_from_earth else "from the Sun"
    own_unit = "" if moon.scale == 1 else f", in {unit_text(moon.scale * km_per_unit)}"
    return Choice(origin + own_unit, By.VALUES)


def _declare(loaded: Source, terms: KnownConvention) -> Source:
    """Copy the model, and give it the convention that a baseline and the options state."""
    model = copy.copy(loaded)
    model.notes = list(loaded.notes)
    convention = loaded.convention
    if terms.recorded:
        is_sure = loaded.unit_from in ("file", "option") or not terms.has_recorded_unit
        km = convention.km_per_unit if is_sure else terms.recorded.km_per_unit
        convention = replace(terms.recorded, km_per_unit=km)
    elif model.bodies == ("sun",) and "origin" not in terms.declared:
        convention = replace(convention, origin=Origin.EARTH)
        model.notes.append("It has only the Sun, so it is taken to look from Earth.")
    elif terms.is_taken_at_its_word and not terms.detect and model.gives is Gives.XZ:
        convention = replace(convention, axes=Y_UP_AXES)  # its plane can only be the ecliptic
    convention = replace(convention, **terms.declared)
    if convention.origin is Origin.EARTH and model.counts_from_the_sun:
        model.declare(replace(convention, origin=Origin.SUN))
        return SeenFromEarth(model)
    model.declare(convention)
    return model


def _free_fields(model: Source, terms: KnownConvention) -> list[str]:
    """List the fields of the convention that are left to be detected."""
    is_unit_known = model.unit_from == "option" or (model.unit_from == "file" and not terms.detect)
    fields = _fields_to_try(model, is_unit_known=is_unit_known)
    return [name for name in fields if name not in terms.declared]


def _fields_to_try(model: Source, *, is_unit_known: bool) -> list[str]:
    """List the fields of a convention in which a model of this kind can differ from ours."""
    fixed = set()
    if is_unit_known or model.kind == "table" or not model.gives.has_distance:
        fixed.add("km_per_unit")
    if model.gives.has_angles:
        fixed.add("axes")
    return [name for name in FIELDS if name not in fixed]


def _pinning_options(model: Source, detected: Sequence[str]) -> list[str]:
    """Write an option for all that the positions told, even where it came out as the default."""
    is_sized = model.unit_from == "size"
    fields = [name for name in FIELDS if name in detected or (is_sized and name == "km_per_unit")]
    words = model.convention.options_for(fields)
    angle_unit = model.grounds.others.get(Topic("angle unit"))
    if angle_unit and angle_unit.is_guess:
        words += ["--angle-unit", angle_unit.value]
    return words


def _options(found: Convention, model: Source) -> list[str]:
    """Write the options that would declare the convention that was found."""
    if not model.gives.has_distance:
        km_per_unit = found.km_per_unit
    elif model.unit_from:
        km_per_unit = model.convention.km_per_unit
    else:
        km_per_unit = math.nan  # it equals no unit, so that --length-unit is always written
    return found.options(taken_for=Convention(km_per_unit=km_per_unit))


def _detected(best: Trial, options: list[str]) -> str:
    declare = f" To declare that: {shlex.join(options)}" if options else ""
    return f"Detected: its positions are {best.convention.describe()}.{declare}"


def _no_unit(model: Source, likeliest: Convention, options: list[str]) -> InputError:
    return InputError(
        f"{model.name} has a unit of its own, and a check detects none. Its positions seem to be "
        f"{likeliest.describe(with_unit=True)}. If that is meant, add: {shlex.join(options)}"
    )


def _misfit(best: Trial) -> str:
    return (
        f"No convention fits its positions. They are taken as {best.convention.describe()}, which "
        f"leaves them off by about {figure(100 * best.error, 2)}% of their distance. "
        "A diagnosis may say why."
    )


def _choice_options(model: Source) -> list[str]:
    """Write the options that pick this reading, as in ["--angle-unit", "rad"]."""
    words = []
    for name, value in model.choices.items():
        words += [f"--{name.replace('_', '-')}", value]
    return words
