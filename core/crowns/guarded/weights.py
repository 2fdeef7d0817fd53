"""The guarded method's weights, for each source of evidence.

`tools/training/guarded.py` fits them and rewrites the table.
"""

from __future__ import annotations

from .tree import Weights

WEIGHTS = {
    "network": Weights(
        pair={
            "constant": -1.83,
            "overlap": 0.7,
            "containment": 1.07,
            "border": 0.79,
            "saddle": 2.04,
            "lesser fill": -0.44,
            "overfill": -0.06,
            "added spread": 0.24,
        },
        crown={
            "constant": -3.62,
            "peak": -0.45,
            "quality": 3.86,
            "canopy": 2.32,
            "fill": 0.47,
            "fill squared": -0.32,
            "discord": -4.21,
            "off centre": -1.73,
            "size": 0.51,
            "spread": 0.23,
            "free outline": -0.03,
            "border on rim": 0.97,
            "single ISOL": -0.05,
            "contrast within": -0.07,
            "contrast to next": 0.13,
        },
    ),
    "given": Weights(
        pair={
            "constant": -1.63,
            "overlap": 2.14,
            "containment": 0.91,
            "border": -0.62,
            "saddle": 0.93,
            "lesser fill": 0.07,
            "overfill": -0.33,
            "added spread": -0.55,
        },
        crown={
            "constant": -1.95,
            "peak": 0.25,
            "quality": 1.37,
            "canopy": 2.07,
            "fill": 0.9,
            "fill squared": -0.33,
            "discord": -3.54,
            "off centre": -3.17,
            "size": 0.43,
            "spread": 0.17,
            "free outline": -0.19,
            "border on rim": 2.36,
            "single ISOL": -0.07,
            "contrast within": -0.27,
            "contrast to next": 0.05,
        },
    ),
    "heights": Weights(
        pair={
            "constant": -0.2,
            "size": -0.35,
            "oversize": -0.63,
            "added spread": -2.12,
            "valley depth": -0.77,
            "divide": -0.73,
        },
        crown={
            "constant": -0.73,
            "size": 0.55,
            "size squared": -0.39,
            "oversize squared": -0.27,
            "spread": -1.59,
            "free outline": 0.9,
            "height over rim": 0.28,
            "variation": -0.07,
            "edge on rim": -0.34,
            "divide on rim": 0.26,
            "single ISOL": 0.15,
            "contrast within": -0.55,
            "contrast to next": 0.41,
        },
    ),
    "shape": Weights(
        pair={
            "constant": -0.52,
            "size": -0.78,
            "oversize": -0.83,
            "added spread": -2.38,
            "valley depth": 0.0,
            "divide": 0.0,
        },
        crown={
            "constant": -0.82,
            "size": 0.58,
            "size squared": -0.62,
            "oversize squared": -0.35,
            "spread": -1.73,
            "free outline": 1.36,
            "height over rim": 0.0,
            "variation": 0.0,
            "edge on rim": 0.0,
            "divide on rim": 0.0,
            "single ISOL": 0.35,
            "contrast within": -0.16,
            "contrast to next": 0.04,
        },
    ),
}
