"""A class for each tree."""

__all__: list[str] = []
