"""Pixels classified by discriminants, the first of Gleason's steps."""
