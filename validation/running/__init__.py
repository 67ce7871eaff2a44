"""Running a user's own engine, in a process of its own that `supervisor` watches.

`naming` tells the two kinds apart:

- FILE:FUNCTION or FILE:CALL, in Python or JavaScript. `opening` makes it a `Program`, whose runner
  is in `python/` or `node/`. A program makes a `Call`, which `body_by_body` or `all_at_once` asks
  for positions, finding the coordinates with `answers`.
- run:COMMAND, in any language. `command` asks it, and `printout` reads what it prints.

A callable that is passed in Python is a `Call` too, but stays `in_process`.

If only a function's name is given, `shapes`, `candidates` and `unpacking` write the calls that it
may be meant for, and `loading.calls` tries them.
"""
