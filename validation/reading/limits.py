"""How large a file may be, and the errors for one that is larger."""

from pathlib import Path

from ..core.errors import InputError

MOST_TABLE_BYTES = 50_000_000
# Also the size up to which cells keep their places: beyond it, files are not typed by anyone.
MOST_SOURCE_BYTES = 5_000_000
MOST_COLUMNS = 1000
DEEPEST_NESTING = 32


def require_table_size(path: Path, size: int, remedy: str = "Keep only the rows you need.") -> None:
    """Refuse what is, or expands to, more than the limit."""
    if size > MOST_TABLE_BYTES:
        raise InputError(
            f"{path} is, or expands to, more than the limit of 50 MB a table. {remedy}"
        )


def too_wide(path: Path) -> InputError:
    """The error for columns beyond the limit."""
    return InputError(
        f"{path} has more than the limit of {MOST_COLUMNS:,} columns. Keep only those you need."
    )


def too_deep(path: Path) -> InputError:
    """The error for nesting beyond the limit."""
    return InputError(f"{path} is nested deeper than the limit of {DEEPEST_NESTING}. Flatten it.")
