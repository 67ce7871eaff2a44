"""Between a whole convention, as detection finds it, and the causes that are its fields."""

from dataclasses import fields, replace

from ....core.convention import Convention, Frame, Gives, Light, Origin
from ..base.account import Account
from ..base.cause import Cause
from ..base.spoken import OtherFrame, Spoken
from .apparent_place import ApparentPlace
from .axes import OtherAxes
from .b1950_frame import B1950Frame
from .barycentric_origin import BarycentricOrigin
from .ecliptic_of_date import EclipticOfDate
from .equator_of_date import EquatorOfDate
from .equatorial_frame import EquatorialFrame
from .geocentric_origin import GeocentricOrigin
from .length_unit import LengthUnit
from .light_time import LightTime

_FRAMES: dict[Frame, type[OtherFrame]] = {
    Frame.ECLIPTIC: EquatorialFrame,
    Frame.EQUATORIAL: EquatorialFrame,
    Frame.ECLIPTIC_OF_DATE: EclipticOfDate,
    Frame.EQUATORIAL_OF_DATE: EquatorOfDate,
    Frame.ECLIPTIC_B1950: B1950Frame,
    Frame.EQUATORIAL_B1950: B1950Frame,
}


def speaking(account: Account, found: Convention, gives: Gives = Gives.XYZ) -> Account:
    """The account with the causes that turn its declared convention into the one found."""
    declared = account.declared
    if found.origin is not Origin.EARTH and found.light is Light.APPARENT:
        found = replace(found, light=Light.ASTROMETRIC)  # the Sun hardly moves
    origin = GeocentricOrigin if found.origin is Origin.EARTH else BarycentricOrigin
    light = ApparentPlace if found.light is Light.APPARENT else LightTime
    is_misnamed = gives.has_angles and found.frame.is_equatorial != declared.frame.is_equatorial
    causes: dict[str, Cause] = {
        "origin": origin(found.origin),
        "frame": _FRAMES[found.frame](found.frame, is_misnamed),
        "axes": OtherAxes(found.axes),
        "km_per_unit": LengthUnit(found.km_per_unit / declared.km_per_unit),
        "light": light(found.light),
    }
    return as_declared(account).plus(*(causes[name] for name in found.differences(declared)))


def as_declared(account: Account) -> Account:
    """The account without any such cause."""
    return account.minus(*(cause for cause in account.causes if isinstance(cause, Spoken)))


def open_fields(account: Account) -> list[str]:
    """The fields of the convention that none of the account's other causes has settled."""
    settled = {cause.slot for cause in as_declared(account).causes}
    return [field.name for field in fields(Convention) if field.name not in settled]
