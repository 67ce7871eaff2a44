"""One cause is one class. To add one, write it and put it in a list here.

The fields of a convention are causes too, but are searched together: see `conventions`.
"""

from . import clocks, methods, mixups, small
from .cause import Account, Cause

__all__ = ["IN_ANY_MODEL", "IN_AN_ENGINE", "IN_A_TABLE", "Account", "Cause"]

IN_ANY_MODEL: tuple[type[Cause], ...] = (
    clocks.TimeShift,
    clocks.ClockRate,
    clocks.ClockStep,
    clocks.TimeScale,
    clocks.SinglePrecision,
    small.LightTimeFromEarth,
    small.LightTimeFromSun,
    small.EmbForEarth,
    small.Rotation,
)
_MIXUPS: tuple[type[Cause], ...] = (
    mixups.AngleUnit,
    mixups.PerihelionLongitudeAsArgument,
    mixups.MeanLongitudeAsAnomaly,
    mixups.TropicalPeriods,
)
IN_A_TABLE: tuple[type[Cause], ...] = (*_MIXUPS, mixups.AxisUnit)
IN_AN_ENGINE: tuple[type[Cause], ...] = (
    *_MIXUPS,
    methods.KeplerEquation,
    methods.MeanAsTrueAnomaly,
    methods.Quadrant,
    methods.SunAtCentre,
    methods.RotationOrder,
    methods.RotationSign,
    methods.FlatOrbits,
    methods.CircularOrbits,
    methods.ScaledOrbits,
)
