"""The break-point dock. It shows what core works out, and never changes a layer."""
