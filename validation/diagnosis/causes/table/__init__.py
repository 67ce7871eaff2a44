"""Causes that lie in the numbers of a table."""
