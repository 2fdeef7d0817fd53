"""The curves of an ordinary run's crowns, worked out by repeating it with two more outputs."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...algorithms import styles
from ...algorithms.io.isols.hierarchy_reader import result_of
from ...algorithms.io.run_record import RunRecord, copy_of
from ...algorithms.io.writing.run_marks import free_suffix
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..editing.crown_layer import REVIEW, deleted_crowns
from ..editing.rasters import rasters_at
from ..editing.succession import repeating
from ..messages import Messages
from ..results import is_crowns, pair
from ..runs import Run, Runner, temporary_layer

OUTPUTS = "OUTPUT_ISOLS", "OUTPUT_HIERARCHY"
_ALGORITHMS = "mapcrowns", "mergeisols"


def repeatable(layer: QgsVectorLayer) -> RunRecord | None:
    """Return the record of a layer's run, if that is one that can give curves."""
    record = RunRecord.of(layer)
    return record if record and record.algorithm in _ALGORITHMS else None


def raster_under(layer: QgsVectorLayer) -> QgsRasterLayer | None:
    """Return what stands in for the input of mapped crowns that were added without a record."""
    is_mapped = layer.fields().lookupField("likeness") >= 0
    return next(iter(rasters_at(layer.extent(), layer.crs())), None) if is_mapped else None


class CurveMaker(QObject):
    """`made` has the id of the layer of crowns that now has curves."""

    made = pyqtSignal(str)

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface, self.runner = iface, Runner(iface, self)

    def start(self, layer: QgsVectorLayer) -> None:
        """Add the ISOLs and the hierarchy of the run that any of its layers came from."""
        if record := repeatable(layer):
            algorithm, values = record.algorithm, repeating(record, layer)
        elif (raster := raster_under(layer)) is not None:
            algorithm, values = "mapcrowns", {"INPUT": copy_of(raster)}
        else:
            message = tr("Add the raster that {name} was mapped from to the project.")
            raise CrownwiseError(message.format(name=layer.name()))
        run = Run(f"crownwise:{algorithm}", values | {name: temporary_layer() for name in OUTPUTS})
        subject = record.subject if record else values["INPUT"].name()
        load = partial(self._load, layer.id(), record, subject)
        self.runner.start(run, tr("Working out the curves…"), load)

    def _load(self, layer_id: str, record: RunRecord | None, subject: str, run: Run) -> None:
        project = QgsProject.instance()
        titles = [run.algorithm.parameterDefinition(name).description() for name in OUTPUTS]
        suffix = free_suffix(subject, titles, {one.name() for one in project.mapLayers().values()})
        layers = [run.load(name, title + suffix) for name, title in zip(OUTPUTS, titles)]
        styles.unticked()(layers[0])  # The dock draws the groups itself.
        for name, layer in zip(OUTPUTS, layers):
            if record:
                record.attach(layer, name)  # The new one would name copies of the inputs.
        if is_crowns(crowns := project.mapLayer(layer_id)):
            pair(crowns, result_of(layers[0]))
            self._iface.setActiveLayer(crowns)
            self.made.emit(layer_id)
            is_corrected = crowns.fields().lookupField(REVIEW) >= 0 or deleted_crowns(crowns)
            if crowns.featureCount() != run.results["TREE_COUNT"] and not is_corrected:
                message = tr(
                    "The curves are those of {mapped:,} crowns, and {name} has {count:,}. It was "
                    "edited or filtered, or mapped with other settings."
                )
                counts = {"mapped": run.results["TREE_COUNT"], "count": crowns.featureCount()}
                Messages(self._iface).warn(message.format(name=crowns.name(), **counts), stays=True)
