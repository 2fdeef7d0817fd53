"""Results written aside, put in place, and loaded."""
