"""What the dock says when the project lacks the ISOLs or their hierarchy."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ...core.runtime.text import tr
from .curves import raster_under, repeatable
from .words import Notice


def explain_absence(
    notice: Notice, isols: QgsVectorLayer | None, crowns: QgsVectorLayer | None
) -> None:
    layer = crowns if isols is None else isols
    can_repeat, raster = layer is not None and repeatable(layer) is not None, None
    title = tr("See why a crown was merged or split")
    if isols is not None and isols.providerType() == "memory" and not isols.featureCount():
        title = tr("The ISOLs are gone")
        text = tr(
            "{name} is a temporary layer, and QGIS empties those when it closes. Run the "
            "algorithm again with the same settings, and your verdicts return. To keep a "
            "result, save both outputs to files."
        )
    elif isols is not None:
        title = tr("The hierarchy is missing")
        text = tr(
            "Add the hierarchy table (OUTPUT_HIERARCHY) that was written with {name} to the "
            "project. If there is none, run the algorithm again with both outputs."
        )
    elif can_repeat:
        text = tr(
            "{name} was made without its curves. Working them out repeats its run in the "
            "background, with the same settings, and leaves the crowns as they are."
        )
    elif crowns is not None and (raster := raster_under(crowns)) is not None:
        can_repeat = True
        text = tr(
            "{name} has no curves, and the project does not say how it was mapped. Working them "
            "out maps {raster} in the background, with the default settings."
        )
    else:
        text = tr(
            "An ISOL is one piece of a crown, as a delineation first outlines it.\n\n"
            "Run Map crowns or Merge ISOLs, or add two files of an earlier run to the project: "
            "“ISOLs with their crowns” (OUTPUT_ISOLS) and “Hierarchy” (OUTPUT_HIERARCHY)."
        )
    name, under = ("" if one is None else one.name() for one in (layer, raster))
    notice.say(title, text.format(name=name, raster=under), offer=True, can_repeat=can_repeat)
