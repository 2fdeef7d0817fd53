"""Teaching the crown network from corrected patches, with a check on parts that it left out."""

from .fine_tuning import Taught, teach
from .sites import Site
from .training_crowns import TrainingCrowns

__all__ = ["Site", "Taught", "TrainingCrowns", "teach"]
