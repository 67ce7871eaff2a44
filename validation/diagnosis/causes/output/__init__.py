"""Causes that change what the output means, or for which date it is. Any model can have them."""
