"""Field plots and their stems, and what they correct."""
