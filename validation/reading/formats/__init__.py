"""Bytes to cells with their places: as a tree of branches, or as rows.

Nothing here knows any astronomy, and the linter holds it to that.
"""
