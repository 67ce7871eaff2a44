"""Whole jobs that end in files: they load, measure, and hand the result to `output`."""
