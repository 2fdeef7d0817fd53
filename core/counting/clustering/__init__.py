"""Classified pixels clustered, and each cluster judged: Gleason's second and third steps."""
