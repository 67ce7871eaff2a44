"""Causes that lie in one step of the code of a Keplerian engine."""
