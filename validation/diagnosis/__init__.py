"""Why a model is wrong. A wrong diagnosis is worse than none.

`causes` has what can be wrong with all bodies at once, and `search` tries them in sets; `rules`
says which count as established. `tables` then looks for wrong numbers, beside the `originals` and
by fitting `numbers`. `engines` first recovers the table that an engine hides. `patch` writes the
right numbers into the user's file, where it can prove that safe.
"""
