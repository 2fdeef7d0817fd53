"""The layer of connective areas: the valley pixels on the links of each pair of ISOLs."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...core.crowns import Merging
from ...core.crowns.published import Links
from ...core.geometry.tracing import Outlines
from ...core.runtime.text import tr
from .. import styles
from ..io.isols.sources import Isols
from ..io.outputs import Outputs
from ..io.writing.layer_sink import POLYGON

LINK_FIELDS: dict[str, type] = {
    "isol_a": int,
    "isol_b": int,
    "node_id": int,
    "merged": int,
    "n_links": int,
    "n_pix": int,
    "area_m2": float,
}


class LinkLayer:
    def __init__(self, outputs: Outputs, isols: Isols) -> None:
        classes = {1: (styles.GREEN, tr("Within a crown")), 0: (styles.WHITE, tr("Between crowns"))}
        style = styles.categories("merged", classes, 0.1, 0.4)
        self._isols = isols
        self.sink = outputs.layer("OUTPUT_LINKS", LINK_FIELDS, POLYGON, isols.frame, style)

    def write(
        self,
        shapes: Iterable[Outlines],
        links: Links,
        isol_ids: np.ndarray,
        merging: Merging,
        min_isols: int,
    ) -> None:
        """`shapes` are from `link_shapes`, and are not drawn if nobody asked for the layer."""
        if not self.sink:
            return
        crowns, nodes = (
            merging.crowns(min_isols),
            merging.tree.common_ancestors(links.first, links.second),
        )
        columns = {
            "isol_a": isol_ids[links.first],
            "isol_b": isol_ids[links.second],
            "node_id": np.where(nodes >= 0, nodes + 1, np.array(None)),
            "merged": (crowns[links.first] == crowns[links.second]).astype(int),
            "n_links": links.n_links,
            "n_pix": links.area.sizes,
            "area_m2": links.area.sizes * self._isols.scene.pixel_size**2,
        }
        for outlines in shapes:
            rows = outlines.labels - 1
            self.sink.add(outlines, {name: values[rows] for name, values in columns.items()})
