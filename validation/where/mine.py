"""The answer to --mine, step by step."""

from dataclasses import replace

from ..core.dates import Moment
from ..core.errors import InputError
from ..reading.pasted.values import Plane, values_in
from . import summary
from .clocks import other_moment
from .judging import likeliest, near_readings
from .matches import match_of, possible_clock
from .readings import every_reading
from .result import Whereabouts
from .sky import Sky


def with_answer(found: Whereabouts, text: str, sky: Sky, date: Moment) -> Whereabouts:
    """Hold every reading of the pasted text against the truth, and say which fit."""
    values = values_in(text)
    if values[0].named_plane is Plane.HORIZON and not sky.site:
        raise InputError("An azimuth or an altitude depends on the observer. Add --site LAT,LON.")
    readings = every_reading(values, sky)
    near = near_readings(readings)
    moment = other_moment(readings, sky, date)
    best = near[0] if near else likeliest(readings)
    remarks = [summary.on_clock(moment)] if moment else []
    if not sky.site and not moment:
        remarks += summary.on_site(best, readings)
    answer = summary.on_near(best, readings, moment, sky) if near else summary.on_far(best, sky)
    return replace(
        found,
        summary=answer,
        remarks=[*remarks, summary.on_limit(best, may_be_chance=bool(near or moment))],
        nearest=[match_of(reading, sky) for reading in near],
        likeliest=None if near else match_of(best, sky),
        possible=possible_clock(moment) if moment else None,
    )
