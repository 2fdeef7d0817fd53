"""The Processing provider and its algorithms. Importing this package does not import QGIS."""
