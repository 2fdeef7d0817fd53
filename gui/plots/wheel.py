"""The one release of pyqtgraph that Crownwise installs or carries. This needs no QGIS."""

from __future__ import annotations

import hashlib
import io
import zipfile

# The last release for Python 3.9 and numpy 1.22; it also runs on numpy 2 and on Qt 5 and 6.
VERSION = "0.13.7"
URL = (
    "https://files.pythonhosted.org/packages/7b/34/"
    "5702b3b7cafe99be1d94b42f100e8cc5e6957b761fcb1cf5f72d492851da/"
    f"pyqtgraph-{VERSION}-py3-none-any.whl"
)
SHA256 = "7754edbefb6c367fa0dfb176e2d0610da3ada20aa7a5318516c74af5fb72bf7a"
SIZE = 1_925_473


def is_genuine(content: bytes) -> bool:
    return hashlib.sha256(content).hexdigest() == SHA256


def files_of(content: bytes) -> dict[str, bytes]:
    """Return a wheel's files by name, with its licence and without its examples."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = (n for n in archive.namelist() if "/examples/" not in n and not n.endswith("/"))
        return {name: archive.read(name) for name in names}
