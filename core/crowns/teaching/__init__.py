"""Teaching the crown network from a corrected patch, with a check on parts that it left out."""

from .fine_tuning import Taught, teach
from .training_crowns import TrainingCrowns

__all__ = ["Taught", "TrainingCrowns", "teach"]
