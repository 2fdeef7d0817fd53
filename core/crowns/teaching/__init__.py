"""Teaching the crown network from a corrected patch, with a check on parts that it left out."""

from .course import Taught, teach
from .lesson import Lesson

__all__ = ["Lesson", "Taught", "teach"]
