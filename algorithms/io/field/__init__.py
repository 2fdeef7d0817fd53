"""Field plots and stems, as crews keep them."""
