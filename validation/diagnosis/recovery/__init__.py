"""Evidence from recovered elements: an engine's own numbers, fitted to its output.

`likeliest` starts from the published table that the engine is most like, and searches for its bugs.
`rows` then fits each body's row under those bugs, through `fit`.
"""
