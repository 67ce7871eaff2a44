"""Files to models. `formats` turns bytes into records of raw cells; `meaning` says what they are.

Both ask `vocabulary` what a name says, and `resemblance` what a number looks like.
"""
