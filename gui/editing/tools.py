"""Join, Split, Delete and Add."""

from __future__ import annotations

from typing import Any

from ...algorithms import styles
from ...core import CrownwiseError
from ...core.runtime.text import tr
from .corrections import Correction, crossed_by, delete, struck_by, under
from .crown_layer import Crown, CrownLayer
from .gestures import Gesture, GestureTool


class JoinTool(GestureTool):
    def aimed_at(self, crowns: CrownLayer, gesture: Gesture) -> list[Crown]:
        return crossed_by(crowns, gesture.stroke()) if gesture.is_drag else []

    def apply(self, crowns: CrownLayer, gesture: Gesture) -> str:
        crossed = self.aimed_at(crowns, gesture)
        if len(crossed) < 2:
            raise CrownwiseError(tr("To join crowns, drag across two or more of them."))
        return Correction(crowns, self.rasters, _inside(crossed[0])).join(crossed)


class SplitTool(GestureTool):
    def aimed_at(self, crowns: CrownLayer, gesture: Gesture) -> list[Crown]:
        return struck_by(crowns, gesture.stroke()) if gesture.is_drag else []

    def apply(self, crowns: CrownLayer, gesture: Gesture) -> str:
        for crown in self.aimed_at(crowns, gesture):
            return Correction(crowns, self.rasters, _inside(crown)).split(crown, gesture.stroke())
        raise CrownwiseError(tr("To split a crown, drag a line across it."))


class DeleteTool(GestureTool):
    COLOUR = styles.RED

    def aimed_at(self, crowns: CrownLayer, gesture: Gesture) -> list[Crown]:
        return under(crowns, gesture.click(), gesture.tolerance())

    def trace(self, gesture: Gesture) -> list[Any]:
        return []

    def apply(self, crowns: CrownLayer, gesture: Gesture) -> str:
        for crown in self.aimed_at(crowns, gesture):
            return delete(crowns, crown)
        return tr("There is no crown here to delete.")


class AddTool(GestureTool):
    def trace(self, gesture: Gesture) -> list[Any]:
        return gesture.corners()

    def apply(self, crowns: CrownLayer, gesture: Gesture) -> str:
        shape = gesture.box() if gesture.is_drag else gesture.click()
        if gesture.is_drag and shape.area < shape.length * gesture.tolerance() / 8:
            raise CrownwiseError(tr("Click the tree, or drag a box from corner to corner."))
        correction = Correction(crowns, self.rasters, shape.centroid)
        return correction.add(shape, takes_ground=gesture.with_shift)


def _inside(crown: Crown) -> Any:
    return crown.shape.representative_point()
