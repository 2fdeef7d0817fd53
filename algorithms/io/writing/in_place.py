"""Changing a file that has to stay where it is, as it holds other rows or tables too."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from osgeo import gdal

from ....core import CrownwiseError
from ....core.runtime.text import tr
from ..gdal_calls import gdal_failure_as
from .room import require_whole, with_shortage
from .staging import StagedFile

_DATABASES = ".gpkg", ".sqlite", ".db"


@contextmanager
def changing(path: Path) -> Iterator[None]:
    """Raise if the block fails to change a vector file, and leave that as it was.

    A database undoes a failed transaction itself. Of any other format, a copy is kept meanwhile.
    """
    if path.suffix.lower() in _DATABASES or not (parts := _files_of(path)):
        with _explained(path):
            yield
        return
    with StagedFile(str(path)) as staged:
        copies = [shutil.copyfile(part, staged.path.with_name(part.name)) for part in parts]
        try:
            with _explained(path):
                yield
            require_whole(str(path), parts)
        except BaseException:
            for copy, part in zip(copies, parts):
                _put_back(copy, part)
            raise


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        with gdal_failure_as(tr("{name} cannot be written.").format(name=path)):
            yield
    except CrownwiseError as error:
        raise CrownwiseError(with_shortage(str(error), path)) from None


def _files_of(path: Path) -> list[Path]:
    names: list[str | Path] = []
    with suppress(CrownwiseError), gdal_failure_as(""):
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
        names = [] if dataset is None else dataset.GetFileList() or [path]
    return [file for file in map(Path, names) if file.is_file()]


def _put_back(copy: Path, file: Path) -> None:
    """Into the same file, which a layer may have open. A renaming, which takes no room, is next."""
    try:
        with copy.open("rb") as earlier, file.open("r+b") as changed:
            shutil.copyfileobj(earlier, changed)
            changed.truncate()
    except OSError:
        copy.replace(file)
