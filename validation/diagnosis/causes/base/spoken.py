"""A field of the convention in which a model speaks, where that is not the one it was taken for."""

from dataclasses import dataclass, replace

from ....core.convention import Frame, Light, Origin
from .cause import Kind, Output, OutputCause


class Spoken(OutputCause):
    """A cause that `report` can be told of by an option. Its slot is the convention's field.

    These have no variants of their own: they are found together, by the detection of `report`.
    """

    kind = Kind.CONVENTION

    def output(self, output: Output) -> Output:
        own = {self.slot: getattr(self, self.slot)}
        return output._replace(convention=replace(output.convention, **own))


@dataclass(frozen=True)
class OtherOrigin(Spoken):
    slot = "origin"
    origin: Origin


@dataclass(frozen=True)
class OtherLight(Spoken):
    slot = "light"
    light: Light


@dataclass(frozen=True)
class OtherFrame(Spoken):
    slot = "frame"
    frame: Frame
    #: Whether the model gives angles under the names of the other plane.
    is_misnamed: bool = False

    def sentence(self) -> str:
        if not self.is_misnamed:
            return self.of_positions()
        names = ["longitude or latitude", "right ascension or declination"]
        called, really = names if self.frame.is_equatorial else names[::-1]
        return f"{called} is really the {really}, {self.frame.of_equinox}. Name it so."

    def of_positions(self) -> str:
        """The sentence for a model whose coordinates are rightly named."""
        raise NotImplementedError
