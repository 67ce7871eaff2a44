"""Settling how a user's code is called: as it was written out, plainly, or as a search finds.

The plain call is `function(body, jd)`. Start at `loading`.
"""
