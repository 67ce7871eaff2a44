"""One cause is one file, under its name in the JSON. To add one, write it and list it here.

`base` has what they are built from. The fields of a convention are not listed, since they are
found together: see `conventions`.
"""

from .angle_unit import AngleUnit
from .base.cause import Account, Cause, Kind, Site
from .circular_orbits import CircularOrbits
from .clock_rate import ClockRate, TropicalPeriods
from .clock_step import ClockStep
from .emb_for_earth import EmbForEarth
from .flat_orbits import FlatOrbits
from .kepler_equation import KeplerEquation
from .length_unit import LengthUnit, UnitOfAxes
from .light_time import LightTimeFromEarth, LightTimeFromSun
from .mean_as_true_anomaly import MeanAsTrueAnomaly
from .mean_longitude_as_anomaly import MeanLongitudeAsAnomaly
from .mixed_frames import MixedFrames
from .perihelion_longitude_as_argument import PerihelionLongitudeAsArgument
from .quadrant import Quadrant
from .rotation import Rotation
from .rotation_order import RotationOrder
from .rotation_sign import RotationSign
from .scaled_orbits import ScaledOrbits
from .single_precision import SinglePrecision
from .sun_at_centre import SunAtCentre
from .swapped_columns import SwappedColumns
from .swapped_rows import SwappedRows
from .time_scale import TimeScale
from .time_shift import TimeShift

__all__ = [
    "IN_A_ROW",
    "IN_A_TABLE",
    "IN_ELEMENTS_AND_CODE",
    "IN_POSITIONS",
    "IN_SOME_BODIES",
    "SUBTLE",
    "Account",
    "Cause",
    "Causes",
    "Kind",
    "Site",
]

Causes = tuple[type[Cause], ...]

#: What one row of a table can have by itself.
IN_A_ROW: Causes = (
    AngleUnit,
    PerihelionLongitudeAsArgument,
    MeanLongitudeAsAnomaly,
    SwappedColumns,
)
#: What all rows of a table can share.
IN_A_TABLE: Causes = (*IN_A_ROW, TropicalPeriods, UnitOfAxes, SwappedRows, TimeShift, ClockRate)
#: What shows in any engine's positions, beside the ephemeris.
IN_POSITIONS: Causes = (
    LengthUnit,
    ScaledOrbits,
    SwappedRows,
    TimeShift,
    ClockRate,
    ClockStep,
    TimeScale,
    SinglePrecision,
    LightTimeFromEarth,
    LightTimeFromSun,
    EmbForEarth,
    Rotation,
)
#: What shows beside the elements that an engine is supposed to use.
IN_ELEMENTS_AND_CODE: Causes = (
    *IN_POSITIONS,
    *IN_A_ROW,
    TropicalPeriods,
    KeplerEquation,
    MeanAsTrueAnomaly,
    Quadrant,
    SunAtCentre,
    RotationOrder,
    RotationSign,
    FlatOrbits,
    CircularOrbits,
)
#: What may be smaller than the difference between two good tables, so that only a fit shows it.
SUBTLE: Causes = (KeplerEquation, MeanAsTrueAnomaly, SinglePrecision, TimeScale)
#: What sets some of an engine's bodies apart from the rest.
IN_SOME_BODIES: Causes = (MixedFrames,)
