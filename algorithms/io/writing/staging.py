"""Files that appear under their own names only once they are whole."""

from __future__ import annotations

import os
import shutil
import tempfile
from pathlib import Path

from ....core import CrownwiseError
from ....core.text import tr

# Left beside a new file, these would describe the old one.
_STALE_ENDINGS = (".aux.xml", ".ovr", "-wal", "-shm")
_STALE_SHAPEFILE_SUFFIXES = (".prj", ".qpj", ".qix", ".sbn", ".sbx", ".cpg")


class StagedFile:
    """Write to `path`, with any sidecar files; `commit` moves them all to `destination`."""

    def __init__(self, destination: str) -> None:
        self.destination = Path(destination)
        try:
            if self.destination.is_dir():
                raise IsADirectoryError(0, tr("it is a folder"))
            if self.destination.exists() and not os.access(self.destination, os.W_OK):
                raise PermissionError(0, tr("it is read-only"))
            if destination.startswith("/vsi"):
                raise OSError(0, tr("it is not on a disk"))
            self.destination.parent.mkdir(parents=True, exist_ok=True)
            self._folder = Path(tempfile.mkdtemp(".unfinished", ".", self.destination.parent))
        except OSError as error:
            raise self._unwritable(error) from None
        self.path = self._folder / self.destination.name

    def commit(self) -> None:
        stale = [Path(f"{self.destination}{ending}") for ending in _STALE_ENDINGS]
        if self.destination.suffix.lower() == ".shp":
            stale += [self.destination.with_suffix(s) for s in _STALE_SHAPEFILE_SUFFIXES]
        try:
            for file in stale:
                file.unlink(missing_ok=True)
            for file in self._folder.iterdir():
                file.replace(self.destination.with_name(file.name))
        except OSError as error:
            raise self._unwritable(error) from None

    def clean_up(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def _unwritable(self, error: OSError) -> CrownwiseError:
        message = tr("{path} cannot be written: {cause}.")
        return CrownwiseError(message.format(path=self.destination, cause=error.strerror))
