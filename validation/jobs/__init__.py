"""A module for each command or public function. Each loads, measures, and hands on the result."""
