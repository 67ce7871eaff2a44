"""The words of a diagnosis, and the figures that they quote. Nothing here changes a verdict.

`summary` has its first sentence and `findings` those of each cause. `remarks` tells of what
remains, with `error_shape`, `beside_others` and `beliefs` for the remarks that need figures.
"""
