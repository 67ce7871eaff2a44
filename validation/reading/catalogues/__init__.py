"""Formats of the field whose layout is laid down, so that nothing has to be found in them."""
