"""Which bodies an engine has beside the eight planets, if it takes a body as a number."""

from collections.abc import Mapping
from contextlib import suppress

from ...running.failures import PutOff
from ...running.program import Program
from ...running.shapes import by_number
from .judging import Judge

#: Engines number these as they please, so each is looked for under every number that is left.
FURTHER_BODIES = ("pluto", "moon", "sun")
NUMBERS = range(13)
# Stricter than for a planet, since a far body moves too little to be told from another.
SAME_BODY = 0.15


def with_further_bodies(
    call: str, numbering: Mapping[str, int], program: Program, judge: Judge
) -> tuple[str, list[int]]:
    """Add Pluto, the Moon and the Sun to the call's numbering, where the engine has them.

    Also return the other numbers for which it gives a position.
    """

    def renumbered(numbers: Mapping[str, int]) -> str:
        return call.replace(by_number(numbering), by_number(numbers))

    errors = {}
    for number in (number for number in NUMBERS if number not in numbering.values()):
        with suppress(PutOff):  # it hangs, and so has no such body
            for body in FURTHER_BODIES:
                trial = program.written_call(renumbered({body: number}))
                if (error := judge.error_of(trial, body)) is not None:
                    errors[body, number] = error
    numbers = dict(numbering)
    for body, number in sorted(errors, key=errors.__getitem__):
        if (
            errors[body, number] < SAME_BODY
            and body not in numbers
            and number not in numbers.values()
        ):
            numbers[body] = number
    strange = {number for _, number in errors} - set(numbers.values())
    return renumbered(numbers), sorted(strange)
