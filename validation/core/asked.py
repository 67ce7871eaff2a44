"""What the user asked for, as a command line, so that a page can say how it was made."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Asked:
    """The command that made a page, and the words that further commands on its models need."""

    command: str = ""
    #: A sentence to stand before the command, which says if that is not quite what was typed.
    introduction: str = ""
    #: For each model, its name and the options that say how to read it, and which reference.
    models: Sequence[Sequence[str]] = ()
    #: Those of --start, --end, --step and --bodies that were given, with their values.
    scope: Mapping[str, str] = field(default_factory=dict)

    def on_span(self, command: str, model: int, *words: str, **scope: str) -> str:
        """Write a command such as `check` for one of the models, on the same dates and bodies.

        Keywords replace parts of the scope: `on_span("check", 0, "--update", start="1950")`.
        """
        both = {**self.scope, **{f"--{name}": value for name, value in scope.items()}}
        options = [word for option in both.items() for word in option]
        return shlex.join(["kepler", command, *self.models[model], *options, *words])

    def model_options(self, model: int) -> str:
        """Write the end of a command such as `distance`, which takes its model by --model."""
        return shlex.join(["--model", *self.models[model]])
