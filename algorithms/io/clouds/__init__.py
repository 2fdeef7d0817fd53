"""Point clouds, read one block at a time."""
