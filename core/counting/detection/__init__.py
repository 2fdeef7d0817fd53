"""The default method with samples: a detector of crowns of one size."""
