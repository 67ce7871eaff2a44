"""How wrong is this model of the planets, when, and why?

The first five layers are the harness: `core`, `references`, `measuring`, `checking` and `fitting`.
They guess nothing. `published`, `reading`, `running` and `loading` get a model from what the user
has, and `diagnosis` and `where` explain one. `output` shows results, `jobs` has the public
functions, and `cli` only parses and prints.

Names load on first use, so that `kepler --help` is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.version import VERSION

# `where` is a function and a folder. Python binds the folder to that name when it first imports it,
# so that is done now, and undone.
import_module(".where", __name__)
del globals()["where"]

if TYPE_CHECKING:
    from .core.errors import InputError
    from .jobs.check import check
    from .jobs.compare import compare
    from .jobs.diagnose import diagnose
    from .jobs.distance import distance
    from .jobs.fit import fit
    from .jobs.leaderboard import leaderboard
    from .jobs.map import draw_map
    from .jobs.position import position
    from .jobs.report import write_report
    from .jobs.series import series
    from .jobs.steps import steps
    from .jobs.tables import read_table, write_table
    from .jobs.where import where
    from .measuring.report import Report

__version__ = VERSION
__all__ = [
    "InputError",
    "Report",
    "check",
    "compare",
    "diagnose",
    "distance",
    "draw_map",
    "fit",
    "leaderboard",
    "position",
    "read_table",
    "series",
    "steps",
    "where",
    "write_report",
    "write_table",
]

# Any other name is that of its module in `jobs`.
_MODULES = {
    "InputError": "core.errors",
    "Report": "measuring.report",
    "draw_map": "jobs.map",
    "read_table": "jobs.tables",
    "write_report": "jobs.report",
    "write_table": "jobs.tables",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES.get(name, f'jobs.{name}')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
