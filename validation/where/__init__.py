"""`kepler where`: where one body is on one date, and in which terms a user's value says so.

`truth.py` gives the truth, from `sky` and `places`. `mine.py` answers --mine: it lists the
`readings`, finds the near ones (`judging`), tries other `clocks`, and puts that into words
(`matches`, `summary`).
"""
