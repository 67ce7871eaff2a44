"""A user's own code as a model: FILE:FUNCTION or FILE:CALL, in Python or JavaScript."""
