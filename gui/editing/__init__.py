"""The map tools that correct crowns in QGIS's edit buffer, and the teaching that follows."""
