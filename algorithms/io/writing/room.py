"""Noticing that the disk refused a write.

Many of GDAL's drivers, and Qt's SVG writer, go on in silence when a write fails. So the disk is
asked instead: one that has just refused them refuses the next bytes too, and says why.
"""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ....core import CancelledError, CrownwiseError
from ....core.runtime.text import tr
from ..gdal_calls import gdal_failure_as

NO_ROOM = errno.ENOSPC, errno.EFBIG, errno.EDQUOT
# More than the part of a block or cluster that a refused write leaves free.
_TRIAL_BYTES = 2**17
# With less than this left, the disk is worth a mention in any failure to write.
_LITTLE_ROOM = 100_000_000


class NoRoomError(CrownwiseError):
    """The disk or the user's quota is full, or a file has reached the largest size allowed."""


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Raise if the block fails to write a file, whether or not its library says so.

    The file is new, and has its folder to itself.
    """
    try:
        with gdal_failure_as(tr("{name} cannot be written.").format(name=path.name)):
            yield
    except (CancelledError, NoRoomError):
        raise
    except (CrownwiseError, OSError) as error:
        require_whole(path.name, files_in(path.parent))
        _require_room(path.name, path.parent)
        raise CrownwiseError(with_shortage(str(error), path)) from None
    _require_room(path.name, path.parent)


def require_whole(name: str, files: Sequence[Path], *, sync: bool = False) -> None:
    """Raise unless these closed files could have been longer. `sync` waits for the disk."""
    for path in files:
        with _refusal_named(name), path.open("r+b", buffering=0) as file:
            size = file.seek(0, os.SEEK_END)
            file.write(b"\0")
            file.truncate(size)
            if sync:
                os.fsync(file.fileno())
    for folder in {path.parent for path in files}:
        _require_room(name, folder)


def files_in(folder: Path) -> list[Path]:
    return [file for file in folder.rglob("*") if file.is_file()]


def with_shortage(message: str, path: Path) -> str:
    """Add a likely cause. SQLite and others undo a failed write, which gives the room back."""
    if sys.platform != "win32":
        import resource

        if (limit := resource.getrlimit(resource.RLIMIT_FSIZE)[0]) != resource.RLIM_INFINITY:
            cause = tr("The file may be too large: this system allows {size:,.0f} kB.")
            return f"{message} {cause.format(size=limit / 1e3)}"
    if (free := _free_bytes(path)) < _LITTLE_ROOM:
        cause = tr("The disk may be too full: it has {size:.1f} MB of free space.")
        return f"{message} {cause.format(size=free / 1e6)}"
    return message


def _free_bytes(path: Path) -> int:
    return shutil.disk_usage(next(p for p in path.absolute().parents if p.exists())).free


def _require_room(name: str, folder: Path) -> None:
    trial = folder / f".{os.urandom(4).hex()}.room"
    with _refusal_named(name):
        try:
            trial.write_bytes(os.urandom(_TRIAL_BYTES))  # Zeros take no room on some disks.
        except OSError as error:
            if error.errno != errno.EFBIG:
                raise
        finally:
            trial.unlink(missing_ok=True)


@contextmanager
def _refusal_named(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in NO_ROOM:
            message = tr(
                "{name} cannot be written: {cause}. Free some space, or choose another disk."
            )
            raise NoRoomError(message.format(name=name, cause=error.strerror)) from None
        # Any other refusal, as from a share with no fsync or a virus scanner, is not about room.
        if error.errno == errno.EIO:
            raise
