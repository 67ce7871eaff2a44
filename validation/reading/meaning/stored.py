"""What a table that we wrote says of itself: its format, its frame and its validity."""

from ...core.convention import Frame
from ...core.dates import FARTHEST_JD
from ...core.errors import InputError
from ...core.files import TABLE_FORMAT
from ...core.wording import listing, quoted
from ..document import Document


def stored_frame(document: Document) -> Frame:
    """The frame that the file states. In format 1, which has none, it is the J2000 ecliptic."""
    version = document.stored.get("format", 1)
    if version not in range(1, TABLE_FORMAT + 1):
        raise InputError(
            f"{document.path} is in table format {quoted(version)}, and this version reads up to "
            f"format {TABLE_FORMAT}. Upgrade kepler-validation."
        )
    frame = document.stored.get("frame", Frame.ECLIPTIC if version == 1 else None)
    try:
        return Frame(str(frame).lower())
    except ValueError:
        raise InputError(
            f"{document.path}: its frame must be {listing(Frame, 'or')}. Correct that, near the "
            "top of the file."
        ) from None


def stored_validity(document: Document) -> tuple[float, float] | None:
    """The first and last date for which the file says that it holds, if it does."""
    match document.stored.get("valid_jd"):
        case None:
            return None
        case [int() | float() as start, int() | float() as end] if (
            -FARTHEST_JD < start <= end < FARTHEST_JD
        ):
            return float(start), float(end)
    raise InputError(
        f"{document.path}: valid_jd must be two Julian dates. Correct it, or remove it."
    )
