"""Evidence from a copy: a table's numbers beside the published ones, digit by digit.

`comparison` finds a table's original, and where it differs. `suspects` does without one,
by what all published tables agree on. `proposals` turns both into wrong numbers for the audit.
"""
