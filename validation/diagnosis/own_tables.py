"""The tables that an engine may be using: those in its file, and in the files that this imports."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ..core.bodies import PLANETS
from ..core.errors import InputError
from ..core.grounds import By, Topic
from ..core.options import ReadingOptions
from ..loading.adapters import innermost
from ..loading.engine import EngineSource
from ..loading.files import table_file
from ..reading.document import Request
from ..reading.finding.glance import promise_of
from ..reading.meaning.elements import IncompleteTableError
from ..running.neighbours import with_neighbours
from .columns import row_key
from .expected import most
from .explanation import Explanation
from .repair import Runnable, has_only_orbits, repaired
from .subject import Subject

MOST_TABLES = 3


def tables_of(engine: Subject) -> list[Explanation]:
    """Those that have a row for most of its planets, ready to be diagnosed. There may be none."""
    source = innermost(engine.model.source)
    file = source.engine.file if isinstance(source, EngineSource) else None
    if not file or not file.is_file():
        return []
    planets = engine.measured.keys() & PLANETS
    tables = (
        Explanation.at_the_start(engine.of_its_table(table.as_model()), numbers)
        for path in with_neighbours(file)
        if promise_of(path)
        for table, numbers in _tables_in(path, engine)
        if most(row_key(body, table.bodies) in table.bodies for body in planets)
    )
    return list(islice(tables, MOST_TABLES))


def _tables_in(path: Path, engine: Subject) -> Iterator[Runnable]:
    """The file's table; or its first few, if it has several."""
    if not (first := _table_in(path, engine, None, {})):
        return
    if first.table.as_model().provenance.grounds.others[Topic("table")].by is not By.VALUES:
        yield first
    else:
        yield from filter(None, (_table_in(path, engine, n + 1, {}) for n in range(MOST_TABLES)))


def _table_in(
    path: Path, engine: Subject, number: int | None, options: ReadingOptions
) -> Runnable | None:
    """The user's options are about the engine's output, so the file is read without them."""
    file = table_file(path, options, Request(table=number, planets_only=True))
    jd = next(iter(engine.dates.values()))[[0, -1]]
    try:
        table = file.read(path)
    except IncompleteTableError:  # if it lacks only its epoch, the code will show that
        return None if options else _table_in(path, engine, number, {"epoch": "J2000"})
    except InputError:
        return repaired(file, jd)
    if table is None or table.table.terms:
        return None
    return Runnable(table) if has_only_orbits(table, jd) else repaired(file, jd)
