"""The words of a diagnosis. Nothing here decides anything.

`summary` has its first sentence and `findings` those of each cause. `remarks` tells of what
remains, with `error_shape`, `beside_others` and `beliefs` for the remarks that need figures.
"""
