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
from functools import cache, partial
from pathlib import Path
from typing import Any, Callable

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


def product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Return the product of two matrices."""
    return prepared(a, b, np.empty((len(a), b.shape[1]), np.result_type(a, b)))()


def prepared(a: np.ndarray, b: np.ndarray, out: np.ndarray) -> Callable[[], np.ndarray]:
    """Return a function that does `np.matmul(a, b, out)` on whatever they then hold."""
    (rows, inner), columns, arrays = a.shape[-2:], b.shape[-1], (a, b, out)
    layouts = [_layout(matrices) for matrices in arrays]
    fits = b.shape[-2] == inner and out.shape[-2:] == (rows, columns) and out.flags.writeable
    if not ((sgemm := _own_sgemm()) and fits and all(layouts) and layouts[2][0] == _AS_IT_IS):
        return partial(np.matmul, *arrays)
    (of_a, a_step), (of_b, b_step), (_, out_step) = layouts
    shape = _ROW_MAJOR, of_a, of_b, rows, columns, inner
    addresses = list(zip(*(_addresses(matrices, out.shape[:-2]) for matrices in arrays)))

    def multiply() -> np.ndarray:
        for first, second, result in addresses:
            sgemm(*shape, 1, first, a_step, second, b_step, 0, result, out_step)
        return arrays[-1]  # Naming all three keeps the memory at those addresses.

    return multiply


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


def _layout(matrices: np.ndarray) -> tuple[int, ...]:
    """Return which way they lie and their leading dimension, or nothing if sgemm cannot take it."""
    if matrices.dtype == np.float32 and matrices.size and matrices.flags.aligned:
        for way, along, across in ((_AS_IT_IS, -1, -2), (_TRANSPOSED, -2, -1)):
            step, line = (matrices.strides[axis] // matrices.itemsize for axis in (along, across))
            if step == 1 and line >= matrices.shape[along]:
                return way, line
    return ()


def _addresses(matrices: np.ndarray, stack: tuple[int, ...]) -> list[int]:
    if matrices.shape[:-2] != stack:
        matrices = np.broadcast_to(matrices, stack + matrices.shape[-2:])
    addresses = [matrices.ctypes.data]
    for count, stride in zip(stack, matrices.strides):
        addresses = [start + index * stride for start in addresses for index in range(count)]
    return addresses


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
