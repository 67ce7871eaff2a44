"""One cause is one file, in the folder of its kind: `output`, `table` or `steps`.

To add one, copy a short one, such as `output/time_scale.py`, `table/mean_longitude_as_anomaly.py`
or `steps/circular_orbits.py`, and list it below. If it must act before another cause,
put its slot in `_ORDER` in `base/account.py`.

`base` has what they are built from. The fields of a convention are not listed, since they are found
together: see `output/conventions.py`.
"""

from .base.account import Account
from .base.cause import (
    Cause,
    Clock,
    Fitted,
    Kind,
    OutputCause,
    StepCause,
    TableCause,
    are_alike,
)
from .output.clock_rate import ClockRate
from .output.clock_step import ClockStep
from .output.emb_for_earth import EmbForEarth
from .output.length_unit import LengthUnit
from .output.light_time import LightTimeFromEarth, LightTimeFromSun
from .output.mixed_frames import MixedFrames
from .output.rotation import Rotation
from .output.scaled_orbits import ScaledOrbits
from .output.single_precision import SinglePrecision
from .output.swapped_rows import SwappedRows
from .output.time_scale import TimeScale
from .output.time_shift import TimeShift
from .steps.circular_orbits import CircularOrbits
from .steps.flat_orbits import FlatOrbits
from .steps.kepler_equation import KeplerEquation
from .steps.mean_as_true_anomaly import MeanAsTrueAnomaly
from .steps.quadrant import Quadrant
from .steps.rates import RateSign, UnusedRates
from .steps.rotation_order import RotationOrder
from .steps.rotation_sign import RotationSign
from .steps.sun_at_centre import SunAtCentre
from .table.angle_unit import AngleUnit
from .table.mean_longitude_as_anomaly import MeanLongitudeAsAnomaly
from .table.perihelion_longitude_as_argument import PerihelionLongitudeAsArgument
from .table.swapped_columns import SwappedColumns
from .table.tropical_periods import TropicalPeriods
from .table.unit_of_axes import UnitOfAxes

__all__ = [
    "IN_A_ROW",
    "IN_A_TABLE",
    "IN_CODE_BESIDE_ITS_TABLE",
    "IN_ELEMENTS_AND_CODE",
    "IN_POSITIONS",
    "IN_SOME_BODIES",
    "Account",
    "Cause",
    "Causes",
    "Clock",
    "Fitted",
    "Kind",
    "OutputCause",
    "StepCause",
    "TableCause",
    "are_alike",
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
    RateSign,
)
#: The same beside the engine's own table. Rates can be called unused only if that has some.
IN_CODE_BESIDE_ITS_TABLE: Causes = (*IN_ELEMENTS_AND_CODE, UnusedRates)
#: What sets some of an engine's bodies apart from the rest.
IN_SOME_BODIES: Causes = (MixedFrames,)
