"""Keeping numpy's BLAS to one thread while tiles run on the others.

OpenBLAS lets one caller at a time use its threads, and they spin between products. Two tiles then
take longer than they would one after the other. numpy has no switch for this, and threadpoolctl
does not come with QGIS.
"""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

_lock = threading.Lock()
_counts_to_restore: list[int] = []


@contextmanager
def one_thread() -> Iterator[None]:
    """Any thread may enter. With a BLAS that is not OpenBLAS, this does nothing."""
    if (switch := _switch()) is None:
        yield
        return
    get_threads, set_threads = switch
    with _lock:
        _counts_to_restore.append(get_threads())
        set_threads(1)
    try:
        yield
    finally:
        with _lock:
            set_threads(_counts_to_restore.pop())


@cache
def _switch() -> tuple[Any, Any] | None:
    # Unix finds a symbol through the module that links to it. Windows needs the library itself,
    # which a wheel keeps beside numpy.
    modules = (sys.modules.get(f"numpy.{core}._multiarray_umath") for core in ("_core", "core"))
    files = [module.__file__ for module in modules if module]
    home = Path(np.__file__).parent
    files += [
        str(f) for libs in (f"{home}.libs", home / ".libs") for f in Path(libs).glob("*blas*.dll")
    ]
    for file, prefix, suffix in product(files, ("", "scipy_"), ("", "64_")):
        try:
            library = ctypes.CDLL(file)
            get_threads, set_threads = (
                getattr(library, f"{prefix}openblas_{verb}_num_threads{suffix}")
                for verb in ("get", "set")
            )
        except (OSError, AttributeError):
            continue
        return get_threads, set_threads
    return None
