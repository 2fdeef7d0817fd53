"""The guarded method's weights, for each source of evidence.

`tools/training/guarded.py` fits them and rewrites the table.
"""

from __future__ import annotations

from .tree import Weights

WEIGHTS = {
    "network": Weights(
        pair={
            "constant": -2.49,
            "overlap": 2.52,
            "containment": 1.25,
            "border": 0.87,
            "saddle": 1.58,
            "lesser fill": -0.01,
            "overfill": 0.7,
            "added spread": -1.4,
        },
        crown={
            "constant": 0.12,
            "peak": 0.46,
            "quality": 1.7,
            "canopy": 0.63,
            "fill": 0.71,
            "fill squared": -0.23,
            "discord": -5.16,
            "off centre": -2.23,
            "size": 0.28,
            "spread": -0.58,
            "free outline": -0.03,
            "border on rim": 0.99,
            "single ISOL": -0.69,
            "contrast within": -0.51,
            "contrast to next": 0.18,
        },
    ),
    "given": Weights(
        pair={
            "constant": -0.63,
            "same host": 0.78,
            "share in it": -0.7,
            "its likeness": 2.65,
            "other crowns": -2.95,
            "tree step": -0.76,
            "size": -0.6,
            "oversize": -0.34,
            "added spread": -1.88,
        },
        crown={
            "constant": -2.25,
            "overlap": 1.99,
            "fit": -1.11,
            "fit to a likely host": 1.08,
            "tree": 0.85,
            "unity": -0.12,
            "size": -0.05,
            "size squared": -0.41,
            "spread": -3.39,
            "free outline": 1.26,
            "single ISOL": -0.41,
            "contrast within": -0.19,
            "contrast to next": 0.19,
        },
    ),
    "heights": Weights(
        pair={
            "constant": -0.35,
            "size": -0.56,
            "oversize": -0.42,
            "added spread": -2.22,
            "valley depth": -0.8,
            "divide": -0.66,
        },
        crown={
            "constant": -0.83,
            "size": 0.43,
            "size squared": -0.44,
            "oversize squared": -0.09,
            "spread": -1.74,
            "free outline": 0.65,
            "height over rim": 0.06,
            "variation": 0.03,
            "edge on rim": -0.04,
            "divide on rim": 0.15,
            "single ISOL": 0.2,
            "contrast within": -0.66,
            "contrast to next": 0.44,
        },
    ),
    "shape": Weights(
        pair={
            "constant": -0.59,
            "size": -0.75,
            "oversize": -0.67,
            "added spread": -2.19,
            "valley depth": 0.0,
            "divide": 0.0,
        },
        crown={
            "constant": -0.94,
            "size": 0.55,
            "size squared": -0.59,
            "oversize squared": -0.23,
            "spread": -1.58,
            "free outline": 0.97,
            "height over rim": 0.0,
            "variation": 0.0,
            "edge on rim": 0.0,
            "divide on rim": 0.0,
            "single ISOL": 0.27,
            "contrast within": -0.31,
            "contrast to next": 0.1,
        },
    ),
}
