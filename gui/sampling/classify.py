"""Classify crowns, run from the samples on the map, with the classes put into the crowns' layer."""

from __future__ import annotations

import heapq
from functools import partial
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsMemoryProviderUtils,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)

from ...algorithms.classes.class_layer import CLASS_FIELDS, class_colours, class_style
from ...algorithms.io.layers.features import carried_names
from ...algorithms.io.run_record import RunRecord, copy_of
from ...algorithms.io.writing.layer_sink import qgis_fields
from ...core.runtime.text import tr
from ...core.trees import ALIVE, DEAD
from ..editing.buffer import is_writable, read_only_error, undo_step
from ..editing.crown_layer import value_of
from ..messages import Messages
from ..runs import Run, Runner
from .class_samples import (
    FIELD,
    chosen_crowns,
    colour_samples,
    find_class_samples,
    image_under,
    sampled_classes,
)
from .class_tool import ClassTool

_FEATURE = "feature"
_OFFERED = 10


def classify(tool: ClassTool, iface: Any, runner: Runner) -> None:
    """With no samples, crowns become alive or dead."""
    crowns = chosen_crowns(iface)
    if not is_writable(crowns):
        raise read_only_error(crowns)
    image, colours = image_under(crowns), class_colours([ALIVE, DEAD])
    parameters = {"INPUT": _outlines(crowns), "IMAGE": copy_of(image), "OUTPUT": "memory:"}
    if (samples := find_class_samples(image)) is not None and (names := sampled_classes(samples)):
        colours = {
            name: colour for name, colour in colour_samples(samples).items() if name in names
        }
        parameters |= {"SAMPLES": copy_of(samples), "CLASS_FIELD": FIELD}
        record = RunRecord.of(crowns)
        if record and (heights := record.input_layer("HEIGHTS", QgsProject.instance())):
            parameters |= {"HEIGHTS": copy_of(heights), "Z_UNIT": record.settings.get("Z_UNIT")}
    doing = tr("Classifying {layer}…").format(layer=crowns.name())
    show = partial(_show, tool, iface, crowns.id(), colours)
    runner.start(Run("crownwise:classifycrowns", parameters), doing, show)


def _outlines(crowns: QgsVectorLayer) -> QgsVectorLayer:
    """Return the crowns as they are now, each with its feature's id."""
    fields = qgis_fields({_FEATURE: int})
    copy = QgsMemoryProviderUtils.createMemoryLayer(crowns.name(), fields, crowns.wkbType())
    copy.setCrs(crowns.crs())
    features = []
    for crown in crowns.getFeatures(QgsFeatureRequest().setNoAttributes()):
        features.append(feature := QgsFeature(fields))
        feature.setGeometry(crown.geometry())
        feature.setAttributes([crown.id()])
    copy.dataProvider().addFeatures(features)
    return copy


def _show(tool: ClassTool, iface: Any, crowns_id: str, colours: dict[str, str], run: Run) -> None:
    if (crowns := QgsProject.instance().mapLayer(crowns_id)) is None:
        return
    result = QgsProcessingUtils.mapLayerFromString(run.results["OUTPUT"], run.context)
    present = set(crowns.allFeatureIds())
    found = [crown for crown in result.getFeatures() if crown[_FEATURE] in present]
    with undo_step(crowns, tr("Classify crowns")):
        places = _class_fields(crowns)
        for crown in found:
            values = {place: crown[name] for name, place in places.items()}
            crowns.changeAttributeValues(crown[_FEATURE], values)
    class_style(colours)(crowns)
    crowns.triggerRepaint()
    unsure = (crown for crown in found if (value_of(crown, "class_p") or 1) < 1)
    offered = heapq.nsmallest(_OFFERED, unsure, key=lambda crown: crown["class_p"])
    tool.offer([crown.geometry() for crown in offered], crowns)

    said = [tr("The least sure crowns are outlined in white: label them, and classify again.")]
    if isinstance(accuracy := run.results["ACCURACY"], float):
        message = tr("{accuracy:.0%} of the samples were right when left out.")
        said.insert(0, message.format(accuracy=accuracy))
    elif "SAMPLES" not in run.parameters:
        said = [tr("With no samples, crowns are alive or dead. A leafless tree looks dead.")]
    messages = Messages(iface)
    say = messages.warn if run.log.warnings else messages.tell
    say(" ".join([*said, *run.log.warnings]), stays=True)


def _class_fields(crowns: QgsVectorLayer) -> dict[str, int]:
    """Return the places of our fields. The user's own of such a name is renamed, and kept."""
    fields = crowns.fields()
    places = [fields.lookupField(name) for name in CLASS_FIELDS]
    if min(places) < 0 or fields.at(places[0]).isNumeric():
        renamed = carried_names(fields, CLASS_FIELDS)
        for place in (place for place in places if place >= 0):
            if not crowns.renameAttribute(place, renamed[place]):
                raise read_only_error(crowns)
        for field in qgis_fields(CLASS_FIELDS, text_length=254):
            if not crowns.addAttribute(field):
                raise read_only_error(crowns)
    return {name: crowns.fields().lookupField(name) for name in CLASS_FIELDS}
