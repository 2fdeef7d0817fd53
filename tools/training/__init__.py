"""Trains the crown network with PyTorch. Nothing in the product imports this."""
