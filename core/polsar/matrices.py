"""Hermitian matrices as real planes along the first axis, in the order of PolSARpro's files.

Nine planes are a 3 × 3 matrix and four are a 2 × 2. Everything here is in closed form.
"""

from __future__ import annotations

import math

import numpy as np

ELEMENTS = {
    2: ("11", "12_real", "12_imag", "22"),
    3: ("11", "12_real", "12_imag", "13_real", "13_imag", "22", "23_real", "23_imag", "33"),
}
_DIAGONALS = {2: [0, 3], 3: [0, 5, 8]}


def order(planes: np.ndarray) -> int:
    return math.isqrt(len(planes))


def diagonal(planes: np.ndarray) -> list[int]:
    """Return the indices of the planes that hold powers."""
    return _DIAGONALS[order(planes)]


def span(planes: np.ndarray) -> np.ndarray:
    """Return the total power, which is the trace."""
    return planes[diagonal(planes)].sum(axis=0)


def determinant(planes: np.ndarray) -> np.ndarray:
    if order(planes) == 2:
        a, xr, xi, b = planes
        return a * b - xr * xr - xi * xi
    a, xr, xi, yr, yi, b, zr, zi, c = planes
    return (
        a * (b * c - zr * zr - zi * zi)
        - b * (yr * yr + yi * yi)
        - c * (xr * xr + xi * xi)
        + 2 * (yr * (xr * zr - xi * zi) + yi * (xr * zi + xi * zr))
    )


def adjugate(planes: np.ndarray) -> np.ndarray:
    """Return the inverse times the determinant."""
    if order(planes) == 2:
        a, xr, xi, b = planes
        return np.array([b, -xr, -xi, a])
    a, xr, xi, yr, yi, b, zr, zi, c = planes
    return np.array(
        [
            b * c - zr * zr - zi * zi,
            yr * zr + yi * zi - c * xr,
            yi * zr - yr * zi - c * xi,
            xr * zr - xi * zi - b * yr,
            xr * zi + xi * zr - b * yi,
            a * c - yr * yr - yi * yi,
            xr * yr + xi * yi - a * zr,
            xr * yi - xi * yr - a * zi,
            a * b - xr * xr - xi * xi,
        ]
    )


def inverse_form(planes: np.ndarray) -> np.ndarray:
    """Return, for matrices A, the planes whose dot product with those of B is trace(A⁻¹B)."""
    form = adjugate(planes) * (2 / determinant(planes))
    form[diagonal(planes)] /= 2
    return form


def coherency_from_covariance(planes: np.ndarray) -> np.ndarray:
    """Turn C3, of the vector (HH, √2 HV, VV), into T3, of the Pauli vector."""
    a, xr, xi, yr, yi, b, zr, zi, c = planes
    mean, r = (a + c) / 2, math.sqrt(0.5)
    with_hv = r * (xr + zr), r * (xi - zi), mean - yr, r * (xr - zr), r * (xi + zi)
    return np.array([mean + yr, (a - c) / 2, -yi, *with_hv, b])


def to_complex(planes: np.ndarray) -> np.ndarray:
    """Return complex matrices along the last two axes."""
    size = order(planes)
    upper = np.zeros((*planes.shape[1:], size, size), complex)
    for name, plane in zip(ELEMENTS[size], planes):
        upper[..., int(name[0]) - 1, int(name[1]) - 1] += plane * (1j if "imag" in name else 1)
    return upper + np.triu(upper, 1).conj().swapaxes(-1, -2)


def to_planes(matrices: np.ndarray) -> np.ndarray:
    """Return the planes of complex matrices along the last two axes."""
    return np.array(
        [
            (matrices.imag if "imag" in name else matrices.real)[
                ..., int(name[0]) - 1, int(name[1]) - 1
            ]
            for name in ELEMENTS[matrices.shape[-1]]
        ]
    )
