"""The three rotations, as a GIF and as a page."""
