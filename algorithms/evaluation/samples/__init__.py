"""The sample scenes. Each is a module with `write(folder, seed)`, and fills its own subfolder."""

from . import crowns, lidar, polsar

SCENES = [
    crowns,
    lidar,
    polsar,
]
