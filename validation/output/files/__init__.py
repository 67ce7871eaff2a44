"""Files for other programs: element tables and JUnit XML."""
