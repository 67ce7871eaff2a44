"""From whatever the user named to a `Model`, and to the other `Inputs`. Start at `inputs`.

`opening` tells what kind of thing was named. `files`, `table`, `function`, `calls` and `peers` each
make a first model of one kind, in every way that it can be read. `settling` picks one, and gives it
its convention, with the help of `detection` and `adapters`. After that a model is never changed.
"""
