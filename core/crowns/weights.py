"""The guarded method's weights, with a column for each source of evidence.

`tools/accuracy/crown_weights.py` fits them and rewrites the two tables.
"""

from __future__ import annotations

from .guarded import Weights

SOURCES = "colour", "grey", "heights", "shape"

_PAIR = {
    "constant": (-0.69, -0.53, -0.29, -0.68),
    "size": (-0.61, -0.6, -0.5, -0.86),
    "oversize": (-0.42, -0.73, -0.18, -0.53),
    "added spread": (-1.38, -1.01, -2.24, -2.32),
    "colour difference": (-0.85, 0.0, 0.0, 0.0),
    "valley depth": (-0.57, -0.9, -1.58, 0.0),
    "divide": (-0.69, -0.33, -1.09, 0.0),
    "big divide": (-1.16, -0.33, -0.19, 0.0),
}
_CROWN = {
    "constant": (-0.9, -2.03, 0.84, -1.01),
    "size": (0.02, 0.03, 0.14, 0.14),
    "size squared": (-0.36, -0.3, -0.54, -0.55),
    "oversize squared": (-0.16, -0.22, -0.07, -0.18),
    "spread": (-0.78, -0.33, -2.89, -1.99),
    "free outline": (0.89, 1.21, 0.41, 0.44),
    "height over rim": (0.66, 0.8, 0.61, 0.0),
    "prominence": (0.73, 0.34, -0.81, 0.0),
    "variation": (0.12, 0.04, 0.12, 0.0),
    "edge on rim": (0.88, -0.51, 0.53, 0.0),
    "divide on rim": (0.96, 2.32, -0.11, 0.0),
    "colour against rim": (0.64, 0.0, 0.0, 0.0),
    "smoothness": (-1.02, -1.48, 0.0, 0.0),
    "single ISOL": (-0.11, -0.17, 0.44, 0.61),
    "contrast within": (-0.31, -0.11, -0.4, -0.01),
    "contrast to next": (0.2, 0.0, 0.29, 0.25),
}

WEIGHTS = {
    source: Weights(*({term: row[column] for term, row in t.items()} for t in (_PAIR, _CROWN)))
    for column, source in enumerate(SOURCES)
}
