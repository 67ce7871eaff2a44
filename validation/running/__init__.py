"""Running a user's own code: FILE:FUNCTION or FILE:CALL, in Python or JavaScript.

`naming` splits that text, and `opening` loads the file as a `Program`, in `python` or `javascript`.
A program makes a `Call`. `body_by_body` or `all_at_once` asks that for positions, and finds the
coordinates with `answers`.

If only a function's name is given, `shapes`, `candidates` and `unpacking` write the calls that it
may be meant for, and `loading.calls` tries them.
"""
