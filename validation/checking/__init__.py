"""The regression gate. A check says what it compared, and notes whatever it could not.

`check` has the three kinds: recording, against a baseline, and against `budgets` alone. `terms`
and `dates` see to it that the same thing is measured as before. `differences` then gathers what has
changed: figures (`regression`), windows (`eras`), guesses and doubts (`rereading`), and the `text`
round a table's numbers. `coverage` says what was left out.
"""
