"""The manual's pictures, made by the real algorithms from the simulated sample."""
