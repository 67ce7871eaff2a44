"""From a table that was read to its outline (`core/outline.py`), for a baseline to hold.

Source code goes through these steps, and a data file through `data` alone:

numbers      where the table's numbers stand, and which of them are free to change
statements   the tokens as statements, brackets and blocks
selection    the statements that bear on the table, by the `names` that each defines and mentions
parts        those as text: `spelling` writes a token, `items` cuts a list, and `order` says what
             may be sorted
validity     whether the file still loads, where a parser can tell
"""

from ...core.outline import CODE, UNKNOWN_CODE, Outline
from ..meaning.elements import Reading
from .data import outline_of_data
from .numbers import Numbers
from .parts import parts_of
from .validity import syntax_errors


def outline_of(reading: Reading, measured: set[str], left_out: set[str]) -> Outline:
    """The outline of a table. The numbers of bodies that are measured, or left out, may change."""
    if not reading.programs:
        return outline_of_data(reading, measured)
    parts = []
    for program in reading.programs:
        parts += parts_of(program, Numbers(reading, program, measured | left_out))
        parts += syntax_errors(program.code.lines, program.code.language.name)
    is_known = all(program.code.language.lexer for program in reading.programs)
    return Outline(CODE if is_known else UNKNOWN_CODE, parts)
