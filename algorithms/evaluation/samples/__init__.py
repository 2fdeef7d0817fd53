"""The sample scenes. Each is a module with `write(folder, seed)`, and fills its own subfolder."""

from . import crowns, lidar

SCENES = [
    crowns,
    lidar,
]
