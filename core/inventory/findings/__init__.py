"""What has to be said of an inventory: what is missing, what was assumed, and what is in doubt."""
