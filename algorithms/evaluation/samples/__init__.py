"""The sample scenes. Each is a module with `write(folder, seed)`, and fills its own subfolder."""

from . import area, classes, counting, crowns, lidar, polsar

SCENES = [crowns, classes, counting, lidar, area, polsar]
