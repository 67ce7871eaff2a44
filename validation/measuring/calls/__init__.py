"""Settling how a user's code is called: as it was written out, plainly, or as the sky bears out."""
