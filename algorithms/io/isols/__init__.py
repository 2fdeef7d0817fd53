"""ISOLs from any tool, and their stored hierarchy."""
