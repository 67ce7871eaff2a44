"""From a table that was read to its outline (`core/outline.py`), for a baseline to hold.

For source code, `statements` cuts the tokens into statements, `names` says what each defines and
mentions, `selection` picks those that bear on the table, and `parts` writes them without their
layout and their measured numbers, which `numbers` finds. `data` does the same for a data file.
"""

from ...core.outline import CODE, Outline
from ..meaning.elements import Reading
from .data import outline_of_data
from .numbers import Numbers
from .parts import parts_of


def outline_of(reading: Reading, measured: set[str], left_out: set[str]) -> Outline:
    """The outline of a table. The numbers of bodies that are measured, or left out, may change."""
    if not reading.programs:
        return outline_of_data(reading, measured)
    parts = [
        part
        for program in reading.programs
        for part in parts_of(program, Numbers(reading, program.code.lines, measured | left_out))
    ]
    return Outline(CODE, parts)
