"""The box that each cell of the maps draws round its own crown."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .targets import LOG_HEIGHT, LOG_WIDTH, OFFSET_X, OFFSET_Y, UNIT_CELLS


class Boxes(NamedTuple):
    """In cells: the way from each cell to its box's centre, and that box's sides."""

    across: np.ndarray
    down: np.ndarray
    width: np.ndarray
    height: np.ndarray

    @classmethod
    def of(cls, maps: np.ndarray) -> Boxes:
        """`maps` has the maps first, and no NaN."""
        width, height = UNIT_CELLS * np.exp(maps[[LOG_WIDTH, LOG_HEIGHT]].clip(-3, 2.8))
        across, down = maps[[OFFSET_X, OFFSET_Y]].clip(-1.2, 1.2) / 2
        return cls(across * width, down * height, width, height)
