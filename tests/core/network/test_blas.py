import os
import subprocess
import sys
from ctypes.util import find_library
from pathlib import Path

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from crownwise.core.network.blas import is_slow, one_thread, prepared, product

LAYOUTS = np.ascontiguousarray, np.asfortranarray, lambda matrix: matrix.repeat(2, 1)[:, ::2]


def printed(script, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=os.environ | environment, text=True).split()


@pytest.mark.parametrize("shape", [(7, 5, 3), (1, 4, 6), (6, 1, 2), (3, 9, 1), (2, 0, 3)])
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_a_product_is_the_sum_of_its_terms_in_any_layout(shape, kind):
    rng = np.random.default_rng(0)
    a, b = (rng.integers(-9, 9, sides).astype(kind) for sides in (shape[:2], shape[1:]))
    wanted = (a[:, :, None] * b).sum(axis=1)
    for first, second, third in np.ndindex(3, 3, 3):
        out = LAYOUTS[third](np.full_like(wanted, np.nan))
        assert prepared(LAYOUTS[first](a), LAYOUTS[second](b), out)() is out
        assert (out == wanted).all()
    with pytest.raises(ValueError, match="mismatch"):
        product(a, np.ones((11, 2), kind))


def test_stacks_broadcast_and_are_read_anew_each_time():
    a, b, out = (np.zeros(shape, "f4") for shape in [(2, 3, 4, 5), (2, 1, 5, 6), (2, 4, 3, 6)])
    multiply, rng = prepared(a, b, out.swapaxes(1, 2)), np.random.default_rng(1)
    for _ in range(2):
        a[:], b[:] = rng.integers(9, size=a.shape), rng.integers(9, size=b.shape)
        assert (multiply() == np.einsum("ijkl,ilm->ijkm", a, b[:, 0])).all()


@pytest.mark.skipif(not find_library("gslcblas"), reason="GSL is not installed")
def test_the_loops_of_gsl_do_not_stand_in_for_blas():
    """They add one term at a time, and so lose every 1 beside 2^24."""
    script = """
import numpy as np
from crownwise.core.network.blas import product
a, b = np.ones((64, 4096), "f4"), np.ones((4096, 64), "f4")
a[:, 0] = 2**24
print((a @ b)[0, 0] - 2**24, product(a, b)[0, 0] - 2**24)
"""
    by_numpy, ours = map(float, printed(script, LD_PRELOAD=find_library("gslcblas")))
    assert by_numpy == 0 < ours


def test_the_reference_blas_is_told_from_an_optimised_one():
    if not (reference := next(Path("/usr/lib").glob("*/blas/libblas.so.3"), None)):
        pytest.skip("the reference BLAS is not installed")
    script = "from crownwise.core.network import is_slow; print(is_slow())"
    folders = f"{reference.parent}:{reference.parents[1]}/lapack"
    assert printed(script, LD_LIBRARY_PATH=folders) == ["True"]
    assert not is_slow()


def test_blas_gets_its_threads_back():
    def threads():
        return {each["num_threads"] for each in threadpool_info() if "blas" in each["user_api"]}

    with threadpool_limits(2, "blas"):
        with one_thread():
            with one_thread():
                pass
            assert 1 in threads()
        assert threads() == {2}
