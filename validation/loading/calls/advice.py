"""What is said when a call has been found, and when none has."""

from ...core.errors import InputError
from ...core.wording import listing
from ...running.candidates import Candidates
from ...running.failures import CallError, FinalError
from ...running.naming import Code
from ...running.words import WORDS_HELP
from .search import Found

MOST_RIVALS = 3


def found_notes(code: Code, found: Found) -> list[str]:
    """Say which call was found, ready to be pasted, and which others agree too."""
    notes = [
        "A call was found that the ephemeris agrees with. How your program works out its "
        "arguments is not checked. To name it yourself, as `check` needs: "
        + Code(code.where, found.call).to_paste()
    ]
    if found.rivals:
        rivals = listing(found.rivals, most=MOST_RIVALS)
        notes.append(
            f"The ephemeris also agrees with {rivals}, though the errors differ. If "
            "your program makes such a call, name that instead."
        )
    if found.strange_numbers:
        notes.append(
            f"It also answers for the body numbered {listing(map(str, found.strange_numbers))}, "
            "which is not near Pluto, the Moon or the Sun, and is not measured. To measure it, "
            "add it to the call under its name."
        )
    return notes


def no_call(
    code: Code, candidates: Candidates, failure: CallError, has_searched: bool, guess_failure: str
) -> InputError:
    """Word the error for a function that fails when called plainly, ending with a call to edit.

    The user is told to correct the function only if its parameters say that it is meant to be
    called so.
    """
    if candidates.is_guess_plain:
        return InputError(f"{failure}\n{_call_to_edit(code, candidates)}")
    tried = f"Tried: {candidates.what_is_tried()}." if has_searched else ""
    lines = [failure.fact, _what_else(candidates, has_searched), tried, guess_failure, WORDS_HELP]
    return InputError("\n".join([*filter(None, lines), _call_to_edit(code, candidates)]))


def hung(code: Code, candidates: Candidates, hang: FinalError) -> FinalError:
    """Add a call to edit to the error for a hang, unless the parameters suit the plain call."""
    if candidates.is_guess_plain:
        return hang
    return FinalError(f"{hang}\n{_call_to_edit(code, candidates)}")


def nowhere_near_note(code: Code, candidates: Candidates, has_searched: bool) -> str:
    """Say that the plain call gives results, but not the planets' positions."""
    return (
        "From 1990 to 2010 its results are nowhere near the planets. "
        f"{_what_else(candidates, has_searched)} {_call_to_edit(code, candidates)}"
    )


def _what_else(candidates: Candidates, has_searched: bool) -> str:
    others = (
        "No other usual call came near the planets."
        if has_searched
        else "Only `report` and `diagnose` try other calls."
    )
    return (
        f"It is declared as {candidates.signature}, and was given a lower-case body and a Julian "
        f"date. {others}"
    )


def _call_to_edit(code: Code, candidates: Candidates) -> str:
    guess = Code(code.where, candidates.guess())
    return f"If it takes other arguments, write out the call, starting from: {guess.to_paste()}"
