"""The LAS and LAZ files that a path stands for: itself, a folder's, or a virtual point cloud's."""

from __future__ import annotations

import io
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

from qgis.PyQt.QtCore import QUrl

from ....core import CrownwiseError
from ....core.runtime.documents import parse_json
from ....core.runtime.text import tr
from ..stored import MOST_BYTES, read_stored
from .las import OCTREE_FOLDER

_INDEX_SUFFIX = ".copc.laz"
_ZIP_ERRORS = zipfile.BadZipFile, zlib.error, EOFError, RuntimeError


def list_tiles(source: str) -> list[Path]:
    path = _local(source, Path())
    if path.is_dir():
        tiles = _clouds_among(path.iterdir()) or _clouds_among(path.rglob("*"))
    elif not path.exists():
        raise CrownwiseError(tr("There is no file, folder or layer {name}.").format(name=source))
    else:
        listed = _listed(path) if path.suffix.lower() in (".vpc", ".vpz") else [path]
        tiles = [tile for entry in listed for tile in _files_of(entry)]
    if not tiles:
        raise CrownwiseError(tr("{name} holds no LAS or LAZ files.").format(name=path.name))
    return tiles


def _files_of(path: Path) -> list[Path]:
    """An Entwine index stands for the files of its octree."""
    if path.name.lower() != "ept.json" or not path.is_file():
        return [path]
    if files := _clouds_among(path.with_name(OCTREE_FOLDER).glob("*")):
        return files
    message = tr("{path} has no LAZ files in its folder ept-data. Export the cloud as LAZ first.")
    raise CrownwiseError(message.format(path=path))


def _clouds_among(paths: Iterable[Path]) -> list[Path]:
    """Pass over hidden files, and the copy that QGIS makes beside a cloud to draw it."""
    clouds = [p for p in paths if p.suffix.lower() in (".las", ".laz") and p.name[0] != "."]
    copies = {cloud.with_name(cloud.stem + _INDEX_SUFFIX) for cloud in clouds}
    return sorted(cloud for cloud in clouds if cloud not in copies and cloud.is_file())


def _listed(vpc: Path) -> list[Path]:
    """A virtual point cloud is a STAC collection, with an item for each file."""
    try:
        assets = [item["assets"] for item in parse_json(_content(vpc))["features"]]
        links = [(each.get("data") or [*each.values()][0])["href"] for each in assets]  # noqa: RUF015
        return list(dict.fromkeys(_local(link, vpc.parent) for link in links))
    except (ValueError, LookupError, TypeError, AttributeError, *_ZIP_ERRORS):
        message = tr("{name} cannot be read as a virtual point cloud; it may be damaged.")
        raise CrownwiseError(message.format(name=vpc.name)) from None


def _content(vpc: Path) -> bytes:
    """A .vpz is a zip of one .vpc."""
    content = read_stored(vpc)
    if not content.startswith(b"PK"):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = (m for m in archive.infolist() if m.filename.lower().endswith(".vpc"))
        (member,) = (m for m in members if not Path(m.filename).name.startswith("."))
        with archive.open(member) as file:
            return file.read(MOST_BYTES)


def _local(link: str, folder: Path) -> Path:
    if link.startswith("file:"):
        return Path(QUrl(link).toLocalFile())
    if "://" in link:
        message = tr("{name} is on a server, not in a file. Download the tiles first.")
        raise CrownwiseError(message.format(name=link))
    return folder / link
