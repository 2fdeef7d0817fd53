"""Trains the network that tells dead crowns from living ones."""
