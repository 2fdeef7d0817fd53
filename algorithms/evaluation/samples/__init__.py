"""The sample scenes. Each is a module with `write(folder, seed)`, and fills its own subfolder."""

from . import area, counting, crowns, lidar, polsar

SCENES = [crowns, counting, lidar, area, polsar]
