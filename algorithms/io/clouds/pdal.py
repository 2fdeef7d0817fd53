"""LAZ files unpacked to temporary LAS by the PDAL that QGIS brings, where lazrs is missing."""

from __future__ import annotations

import os
import shutil
import sys
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingUtils
from qgis.PyQt.QtCore import QProcess

from ....core import CrownwiseError, Progress
from ....core.runtime.libraries import require
from ....core.runtime.text import tr
from ..writing.room import require_whole
from .las import Block, DamagedFileError, LasFile, damaged, open_las

_POLL_MILLISECONDS = 100
_COPIED_BYTES = 2**22
# Each takes the room of an uncompressed tile in the temporary folder.
_MOST_AT_ONCE = 4
_PACKED, _PLAIN = "packed.laz", "plain.las"


def find_pdal() -> list[str]:
    """Return the command that turns one file of its folder into the other. Empty if none does."""
    program = "pdal_wrench.exe" if sys.platform == "win32" else "pdal_wrench"
    places = os.environ.get("QGIS_WRENCH_EXECUTABLE"), QgsApplication.libexecPath() + program
    if wrench := next(filter(None, map(shutil.which, filter(None, (*places, program)))), None):
        return [wrench, "translate", f"--input={_PACKED}", f"--output={_PLAIN}"]
    if pdal := shutil.which("pdal"):  # QGIS has had pdal_wrench since 3.32.
        return [pdal, "translate", _PACKED, _PLAIN, "--writers.las.forward=all"]
    return []


def unpacked(
    files: Sequence[LasFile], workers: int, progress: Progress
) -> Generator[tuple[LasFile, list[Block]] | DamagedFileError, None, None]:
    """Yield each file as LAS, which lasts until the next is asked for. Close this when done.

    `progress` gets the share of the points that are unpacked.
    """
    if not (command := find_pdal()):
        require("lazrs")
    waiting, total, done = iter(files), sum(las.count for las in files), 0
    running: deque[_Unpacking] = deque()
    with ExitStack() as clean_up:
        for las in files:
            for other in islice(waiting, min(workers, _MOST_AT_ONCE) - len(running)):
                running.append(_Unpacking(other))
                clean_up.callback(running[-1].close)
                running[-1].start(command, progress)
            job = running.popleft()
            while not job.has_ended():
                progress.update((done + job.share() * las.count) / total)
            try:
                result: tuple[LasFile, list[Block]] | DamagedFileError = job.result()
            except DamagedFileError as error:
                result = error
            yield result
            job.close()
            done += las.count
            progress.update(done / total)


class _Unpacking:
    """One run of PDAL, in a folder of its own and on plain names.

    PDAL chooses its reader by a file's name, and reads some characters in one as a pattern.
    """

    def __init__(self, las: LasFile) -> None:
        self._las = las
        self._plain = Path(QgsProcessingUtils.generateTempFilename(_PLAIN))
        self._process = QProcess()

    def start(self, command: list[str], progress: Progress) -> None:
        _link_or_copy(Path(self._las.path), self._plain.with_name(_PACKED), progress)
        self._process.setWorkingDirectory(str(self._plain.parent))
        self._process.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)
        self._process.start(command[0], command[1:])
        if not self._process.waitForStarted():
            message = tr("PDAL could not be started from {path}: {cause}")
            raise CrownwiseError(message.format(path=command[0], cause=self._process.errorString()))

    def has_ended(self) -> bool:
        self._process.waitForFinished(_POLL_MILLISECONDS)
        return bool(self._process.state() == QProcess.ProcessState.NotRunning)

    def share(self) -> float:
        size = self._plain.stat().st_size if self._plain.exists() else 0
        return min(size / (self._las.count * self._las.point_size), 1)

    def result(self) -> tuple[LasFile, list[Block]]:
        """The CRS and the unit stay those of the file's own header."""
        with suppress(DamagedFileError, FileNotFoundError):
            require_whole(str(self._plain), [self._plain])
            plain, blocks = open_las(str(self._plain))
            if plain.count == self._las.count and not plain.doubt:
                own = self._las
                named = replace(plain, name=own.name, bounds=own.bounds)
                return replace(named, crs=own.crs, z_unit=own.z_unit), blocks
        said = bytes(self._process.readAll()).decode("utf-8", "replace").strip().splitlines()
        raise damaged(self._las.name, f"PDAL: {said[-1] if said else self._process.exitCode()}")

    def close(self) -> None:
        self._process.kill()
        self._process.waitForFinished()
        shutil.rmtree(self._plain.parent, ignore_errors=True)


def _link_or_copy(source: Path, link: Path, progress: Progress) -> None:
    try:
        link.symlink_to(source)
    except OSError:  # Windows lets few users make links.
        with source.open("rb") as original, link.open("wb") as copy:
            while data := original.read(_COPIED_BYTES):
                progress.check()
                copy.write(data)
