"""The ways in which a user's code fails, from the bare event to the message."""

from collections.abc import Sequence

from ..core.errors import InputError

#: What code does for this body is what it does for one that it does not know.
NO_SUCH_BODY = "nosuchbody"
MORE_TIME = "If it is only slow, allow more with --timeout SECONDS."


class CodeError(Exception):
    """The code failed. The text follows the word "it", as "raised KeyError: 'x' (e.py, line 3)".

    `place` has the kind of error and each call that led to it; a crash has none.
    """

    def __init__(self, text: str, place: Sequence[str] = (), remedy: str = "") -> None:
        super().__init__(text)
        self.place, self.remedy = place, remedy
        #: Which of the dates that were asked for it had come to, if that is known.
        self.date_index: int | None = None

    @property
    def arose_in_the_code(self) -> bool:
        """Whether its place has a line of the user's code, after the kind of error."""
        return len(self.place) > 1

    def is_like(self, for_no_such_body: "CodeError", body: str) -> bool:
        """Whether this error, for `body`, is the same as the other and at the same place.

        Its kind alone would not do: `PLANETS[body].extra.b` fails both for a planet that is not
        there, and for one that lacks `extra`.
        """
        own, other = (
            [step.casefold().replace(NO_SUCH_BODY, body) for step in error.place]
            for error in (self, for_no_such_body)
        )
        return bool(own) and own == other


class Hang(CodeError):
    """The code gave no answer within --timeout, and its process was ended."""

    def __init__(self, seconds: float) -> None:
        super().__init__(f"gave no answer in {seconds:g} s, and was ended", remedy=MORE_TIME)


class PutOff(BaseException):
    """A call that was only being tried has used up its time, and its process was ended.

    It is no Exception, so that it passes all who catch the code's own errors.
    """


class CallError(InputError):
    """A call failed. `fact` says how; the remedy holds only if the call was the right one.

    `problem` is the CodeError or the AnswerError that is worded here, if there is one.
    """

    def __init__(self, fact: str, remedy: str = "", problem: Exception | None = None) -> None:
        super().__init__(f"{fact} {remedy}".strip())
        self.fact, self.problem = fact, problem
        self.__cause__ = problem


class UnknownBodyError(CallError):
    """The code does not know the body."""


class FinalError(InputError):
    """A failure after which nothing else is tried: a hang, or any failure of a command."""
