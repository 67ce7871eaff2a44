"""Records to a table or to positions: which cell is what, and in which unit."""
