"""Files that appear under their own names only once they are whole."""

from __future__ import annotations

import os
import secrets
import shutil
from itertools import count
from pathlib import Path

from ....core import CrownwiseError
from ....core.runtime.text import tr
from .room import NO_ROOM, files_in, require_whole

# Left beside a new file, these would describe the old one.
_STALE_ENDINGS = (".aux.xml", ".ovr", "-wal", "-shm")
_STALE_SUFFIXES = {
    ".shp": (".prj", ".qpj", ".qix", ".sbn", ".sbx", ".cpg"),
    ".gml": (".gfs",),
    ".tab": (".ind",),
}


class InUseError(CrownwiseError):
    """A file cannot be replaced, as on Windows while any program has it open."""


class StagedFile:
    """Write to `path`, with any sidecar files; `commit` moves them all to `destination`.

    As a context manager, it clears away whatever was not committed.
    """

    def __init__(self, destination: str) -> None:
        self.destination = Path(destination)
        # Not tempfile.mkdtemp: on Windows, files made in its folder stay private to their owner,
        # and before Python 3.13 it tries for hours where it may not write.
        self._folder = self.destination.parent / f".{secrets.token_hex(4)}.unfinished"
        self.path = self._folder / self.destination.name
        self._is_checked = False
        try:
            if self.destination.is_dir():
                raise IsADirectoryError(0, tr("it is a folder"))
            if self.destination.exists() and not os.access(self.destination, os.W_OK):
                raise PermissionError(0, tr("it is read-only"))
            if destination.startswith("/vsi"):
                raise OSError(0, tr("it is not on a disk"))
            self._folder.mkdir(parents=True)
        except OSError as error:
            raise CrownwiseError(self._failure(error)) from None

    def __enter__(self) -> StagedFile:
        return self

    def __exit__(self, _type: object, error: BaseException | None, _trace: object) -> None:
        try:
            if isinstance(error, OSError) and error.errno in NO_ROOM:
                self.check()  # Python's own error does not name the file.
        finally:
            shutil.rmtree(self._folder, ignore_errors=True)

    def check(self) -> None:
        """Raise if the disk cut any of the files short. Call it once they are closed."""
        if not self._is_checked:
            # The wait for the disk is long, and only worth it before an earlier file is given up.
            replaces = self.destination.exists()
            require_whole(str(self.destination), files_in(self._folder), sync=replaces)
            self._is_checked = True

    def commit(self) -> None:
        """Replace the earlier files all together, or raise and leave them as they were."""
        self._move_to(self.destination)

    def commit_beside(self) -> Path:
        """Give the files a free name beside `destination`, such as crowns_2.shp, and return it."""
        stem, taken = self.destination.stem, [p.name.lower() for p in self._folder.parent.iterdir()]
        free = next(
            name
            for name in (f"{stem}_{number}" for number in count(2))
            if not any(other.startswith(f"{name.lower()}.") for other in taken)
        )
        self._move_to(self.destination.with_stem(free))
        return self.destination.with_stem(free)

    def _move_to(self, target: Path) -> None:
        self.check()
        arrivals = {
            target.with_name(file.name.replace(self.destination.stem, target.stem, 1)): file
            for file in sorted(self._folder.iterdir())
        }
        for place, file in arrivals.items():
            # Some formats keep their data in a folder, whose name one of the user's may have.
            if any(not (file / own.relative_to(place)).exists() for own in files_in(place)):
                cause = tr("the folder {name} is in the way").format(name=place.name)
                raise CrownwiseError(self._failure(OSError(0, cause)))
        stale = [Path(f"{target}{ending}") for ending in _STALE_ENDINGS]
        stale += [target.with_suffix(s) for s in _STALE_SUFFIXES.get(target.suffix.lower(), ())]
        # The earlier files are moved aside and not deleted, so that every step can be undone.
        moves = [
            (file, self._folder / f"~{file.name}")
            for file in dict.fromkeys([target, *arrivals, *stale])
            if file.exists()
        ]
        moves += [(file, place) for place, file in arrivals.items()]
        for done, (file, place) in enumerate(moves):
            try:
                file.replace(place)
            except OSError as error:
                for origin, moved in reversed(moves[:done]):
                    moved.replace(origin)
                if isinstance(error, PermissionError):
                    message = tr("{path} cannot be replaced; it may be open in QGIS or elsewhere.")
                    raise InUseError(message.format(path=target)) from None
                raise CrownwiseError(self._failure(error)) from None

    def _failure(self, error: OSError) -> str:
        message = tr("{path} cannot be written: {cause}.")
        return message.format(path=self.destination, cause=error.strerror)
