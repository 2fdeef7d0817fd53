"""Filling an empty GeoPackage layer through SQLite, with no Python call for each feature.

That takes a fifth of the CPU time of QGIS's own writer, on 40,000 crowns with five fields.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ....core import CrownwiseError
from ....core.runtime.text import tr
from ..layers.wkb import Batch, Encoded
from .rtree import PackedRtree
from .sql import insert, quoted

_HEADER = [("magic", "S2"), ("version", "u1"), ("flags", "u1"), ("srs_id", "<i4")]
_LITTLE_ENDIAN, _HAS_BOX = 1, 2
_PLAIN_TYPES = ("INTEGER", "MEDIUMINT", "REAL", "TEXT")


class UnsuitedError(Exception):
    """The layer has to be written by QGIS."""


class GeoPackageWriter:
    """Fills the one layer of a new file that nothing else has open. It is whole after `close`."""

    def __init__(self, path: Path, names: Sequence[str]) -> None:
        self._name = path.name
        self._count = 0
        self._least, self._greatest = np.full(2, np.inf), np.full(2, -np.inf)
        self._index: PackedRtree | None = None
        self._database = sqlite3.connect(path, isolation_level=None)
        try:
            self._begin(names)
        except (sqlite3.Error, UnsuitedError) as error:
            # Some builds of SQLite guard the tables of an R-tree.
            self.abandon()
            raise UnsuitedError from error

    def write(self, batch: Batch) -> None:
        ids = self._count + 1 + np.arange(len(batch))
        self._count += len(batch)
        columns = [ids.tolist(), *batch.columns]
        with self._failure_explained():
            if self._index is not None:
                shapes = batch.shapes or Encoded.missing(len(batch))
                columns.insert(1, self._blobs(shapes))
                present = np.isfinite(shapes.boxes).all(axis=1)
                boxes = shapes.boxes[present]
                self._index.add(ids[present], boxes)
                self._least = np.minimum(self._least, boxes[:, ::2].min(axis=0, initial=np.inf))
                self._greatest = np.maximum(
                    self._greatest, boxes[:, 1::2].max(axis=0, initial=-np.inf)
                )
            insert(self._database, self._table, columns)

    def close(self) -> None:
        run = self._database.execute
        with self._failure_explained():
            if self._index is not None:
                self._index.close()
            if np.isfinite(self._least).all():
                extent = [*self._least.tolist(), *self._greatest.tolist()]
                run("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?", extent)
            run("UPDATE gpkg_ogr_contents SET feature_count = ?", [self._count])
            for _, definition in self._triggers:
                run(definition)
            run("COMMIT")
        self._database.close()

    def abandon(self) -> None:
        self._database.close()

    def _begin(self, names: Sequence[str]) -> None:
        run = self._database.execute
        (self._table,) = run("SELECT table_name FROM gpkg_contents").fetchone()
        geometry = run(
            "SELECT column_name, srs_id, geometry_type_name FROM gpkg_geometry_columns"
        ).fetchone()
        columns = run("SELECT name, type FROM pragma_table_info(?)", [self._table]).fetchall()
        fields = columns[2 if geometry else 1 :]
        if len(fields) != len(names) or not all(k.startswith(_PLAIN_TYPES) for _, k in fields):
            raise UnsuitedError
        # A file that is cut short is thrown away, so it needs no journal on disk.
        run("PRAGMA journal_mode = MEMORY").fetchall()
        run("PRAGMA synchronous = OFF")
        run("BEGIN")
        # They keep the index and the count up to date, row by row, in later edits.
        self._triggers = run(
            "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?",
            [self._table],
        ).fetchall()
        for name, _ in self._triggers:
            run(f"DROP TRIGGER {quoted(name)}")
        if geometry:
            column, self._srs_id, self._kind = geometry
            self._index = PackedRtree(self._database, f"rtree_{self._table}_{column}")

    def _blobs(self, shapes: Encoded) -> list[bytearray | None]:
        has_box = self._kind != "POINT"
        headers = np.zeros(len(shapes.wkb), [*_HEADER, *[("box", "<f8", 4)] * has_box])
        headers["magic"], headers["srs_id"] = b"GP", self._srs_id
        headers["flags"] = _LITTLE_ENDIAN | _HAS_BOX * has_box
        if has_box:
            headers["box"] = shapes.boxes
        # sqlite3 takes a bytearray as it is, but seeks an adapter for each bytes object.
        return [
            bytearray(header + wkb) if wkb else None
            for header, wkb in zip(headers.view(f"V{headers.itemsize}").tolist(), shapes.wkb)
        ]

    @contextmanager
    def _failure_explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            message = tr("{path} cannot be written: {cause}.")
            raise CrownwiseError(message.format(path=self._name, cause=error)) from None
