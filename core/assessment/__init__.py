"""How well mapped crowns or counted trees agree with a reference."""

from .scoring import Assessment, assess
from .trees import in_area

__all__ = ["Assessment", "assess", "in_area"]
