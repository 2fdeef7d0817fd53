"""Getting the full speed of numpy's BLAS inside QGIS, where two things stand in its way.

OpenBLAS lets one caller at a time use its threads, and they spin between products. Two tiles then
take longer than they would one after the other. numpy has no switch for this, and threadpoolctl
does not come with QGIS.

On Linux, QGIS is linked to GSL, whose plain loops have the names of BLAS and are found first.
The distribution's numpy then multiplies dozens of times more slowly than outside QGIS.
"""

from __future__ import annotations

import ctypes
import itertools
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

_ROW_MAJOR, _AS_IT_IS, _TRANSPOSED = 101, 111, 112
# One function each of OpenBLAS, MKL, BLIS, FlexiBLAS and ATLAS.
_MARKS_OF_SPEED = (
    "openblas_get_num_threads",
    "MKL_Get_Max_Threads",
    "bli_thread_get_num_threads",
    "flexiblas_get_num_threads",
    "ATL_buildinfo",
)

_lock = threading.Lock()
_counts_to_restore: list[int] = []


def product(a: np.ndarray, b: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
    """Return the matrix product `a @ b`, in `out` if that is given."""
    if out is None:
        out = np.empty((len(a), b.shape[1]), np.result_type(a, b))
    sgemm, (rows, inner), columns = _own_sgemm(), a.shape, b.shape[1]
    fits = len(b) == inner and out.shape == (rows, columns) and out.flags.carray
    if not (sgemm and fits and a.size and b.size and a.dtype == b.dtype == out.dtype == np.float32):
        return np.matmul(a, b, out=out)
    (a, of_a), (b, of_b) = _in_rows(a), _in_rows(b)
    matrices = a.ctypes.data, a.shape[1], b.ctypes.data, b.shape[1]
    sgemm(_ROW_MAJOR, of_a, of_b, rows, columns, inner, 1, *matrices, 0, out.ctypes.data, columns)
    return out


def is_slow() -> bool:
    """Whether numpy has only the reference BLAS, which Debian installs if asked for no other."""
    return bool(_own_sgemm()) and not any(hasattr(_libraries()[0], f) for f in _MARKS_OF_SPEED)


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


def _in_rows(matrix: np.ndarray) -> tuple[np.ndarray, int]:
    if matrix.flags.f_contiguous:
        return matrix.T, _TRANSPOSED
    return np.ascontiguousarray(matrix), _AS_IT_IS


@cache
def _own_sgemm() -> Any:
    """Return that of the library which numpy is linked to. A wheel's has a name of its own."""
    if sys.platform != "linux" or not _libraries():
        return None
    if sgemm := getattr(_libraries()[0], "cblas_sgemm", None):
        matrix, number = [ctypes.c_void_p, ctypes.c_int], ctypes.c_float
        sgemm.argtypes = [*[ctypes.c_int] * 6, number, *matrix, *matrix, number, *matrix]
        sgemm.restype = None
    return sgemm


@cache
def _switch() -> tuple[Any, Any] | None:
    for library, prefix, suffix in itertools.product(_libraries(), ("", "scipy_"), ("", "64_")):
        name = f"{prefix}openblas_{{}}_num_threads{suffix}"
        with suppress(AttributeError):
            return getattr(library, name.format("get")), getattr(library, name.format("set"))
    return None


@cache
def _libraries() -> list[ctypes.CDLL]:
    # Unix finds a symbol through the module that links to it. Windows needs the library itself,
    # which a wheel keeps beside numpy.
    modules = (sys.modules.get(f"numpy.{core}._multiarray_umath") for core in ("_core", "core"))
    files, home = [module.__file__ for module in modules if module], Path(np.__file__).parent
    files += [
        str(f) for libs in (f"{home}.libs", home / ".libs") for f in Path(libs).glob("*blas*.dll")
    ]
    libraries = []
    for file in files:
        with suppress(OSError):
            libraries.append(ctypes.CDLL(file))
    return libraries
