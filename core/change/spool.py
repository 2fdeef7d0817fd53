"""Outlines that wait in a temporary file until every tree has been judged."""

from __future__ import annotations

import tempfile
import weakref
from collections.abc import Iterator, Mapping
from dataclasses import fields

import numpy as np

from ..geometry.tracing import Outlines

_BYTES_IN_MEMORY = 8_000_000


class CrownSpool:
    """Batches of outlines with their columns, read back in order. Use it from one thread."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY, prefix="crownwise")  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._names: list[list[str]] = []

    def add(self, outlines: Outlines, columns: Mapping[str, np.ndarray]) -> None:
        if len(outlines):
            self._names.append(list(columns))
            for array in (*vars(outlines).values(), *columns.values()):
                np.lib.format.write_array(self._file, array, allow_pickle=False)

    def __iter__(self) -> Iterator[tuple[Outlines, dict[str, np.ndarray]]]:
        self._file.seek(0)
        for names in self._names:
            outlines = Outlines(*(self._next() for _ in fields(Outlines)))
            yield outlines, {name: self._next() for name in names}

    def _next(self) -> np.ndarray:
        return np.lib.format.read_array(self._file, allow_pickle=False)
