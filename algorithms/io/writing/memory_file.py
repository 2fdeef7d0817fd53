"""A file that GDAL writes in memory, for the formats that crash if a disk refuses them."""

from __future__ import annotations

from pathlib import Path
from uuid import uuid4

from osgeo import gdal

CRASHING_FORMATS = "BAG", "DXF"


class MemoryFile:
    """Have GDAL write to `name`, and once that is closed, `save` it to the disk or `discard` it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.name = f"/vsimem/{uuid4().hex}{path.suffix.lower()}"

    def save(self) -> None:
        try:
            if gdal.VSIStatL(self.name):
                self._path.write_bytes(gdal.VSIGetMemFileBuffer_unsafe(self.name))
        finally:
            self.discard()

    def discard(self) -> None:
        if gdal.VSIStatL(self.name):
            gdal.Unlink(self.name)
