"""Evidence from a copy: a table's numbers beside the published ones, digit by digit.

`comparison` finds the set that a table copies, and where it differs. `suspects` does without one,
by what all published sets agree on. `proposals` turns both into wrong numbers for the audit.
"""
