"""From the corrections to the taught map: Teach crowns, and then Map crowns with its model."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsFeatureRequest, QgsMapLayer, QgsProject, QgsVectorLayer

from ...algorithms import styles
from ...algorithms.io.run_record import RunRecord, copy_of
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..messages import Messages
from ..runs import Run, Runner, temporary_layer
from .checked_area import checked_area, show_area
from .crown_layer import Crown, read_crowns
from .gestures import active_crowns
from .rasters import Raster, Rasters
from .tops import tops_layer


class TeachAndMap:
    """One press of the button. The corrected layer is only read, saved or not."""

    def __init__(self, iface: Any, runner: Runner) -> None:
        self._iface, self._runner = iface, runner
        layer = active_crowns(iface)
        area = checked_area(layer, iface.mapCanvas())
        crowns = read_crowns(layer, QgsFeatureRequest(area.shape.boundingBox()))
        if not crowns:
            message = tr("{layer} has no crown to learn from in {area}.")
            raise CrownwiseError(message.format(layer=layer.name(), area=area.words))
        record = RunRecord.of(layer)
        self._record = record if record and record.algorithm == "mapcrowns" else None
        if self._record:
            subject, self._mapping = (
                self._record.subject,
                self._record.parameters(QgsProject.instance()),
            )
        else:
            subject, self._mapping = _rasters_under(layer, crowns)
        self._layer_id, self._area_words = layer.id(), area.words
        self._model = _new_model_path(subject)
        runner.refuse_if_busy()
        parameters = self._mapping | {
            "CROWNS": copy_of(layer, [crown.feature.id() for crown in crowns]),
            "AREA": copy_of(show_area(area, layer)),
            "OUTPUT": str(self._model),
        }
        iface.setActiveLayer(layer)
        doing = tr("Learning from {area}…").format(area=area.words)
        runner.start(Run("crownwise:teachcrowns", parameters), doing, self._judge)

    def _judge(self, teaching: Run) -> None:
        """The model that it began with would only map the corrected mistakes again."""
        scores = tr("F1 on crowns that were left out: {before:.2f} before, {after:.2f} after.")
        scores = scores.format(
            before=teaching.results["F1_BEFORE"], after=teaching.results["F1_AFTER"]
        )
        if teaching.results["IMPROVED"]:
            self._notes = [scores, *teaching.log.warnings]
            self._map()
        else:
            self._model.unlink(missing_ok=True)
            message = tr(
                "Teaching did not clearly help, so your map stays as it is. {scores} Correct "
                "more crowns, and check that none is missing in {area}."
            )
            Messages(self._iface).warn(
                message.format(area=self._area_words, scores=scores), stays=True
            )

    def _map(self) -> None:
        inputs = {
            name: copy_of(value) if isinstance(value, QgsMapLayer) else value
            for name, value in self._mapping.items()
        }
        outputs = {"OUTPUT": temporary_layer(), "OUTPUT_TOPS": temporary_layer()}
        run = Run("crownwise:mapcrowns", inputs | {"MODEL": str(self._model)} | outputs)
        self._runner.start(run, tr("Mapping with the taught model…"), self._show)

    def _show(self, mapping: Run) -> None:
        if (corrected := QgsProject.instance().mapLayer(self._layer_id)) is not None:
            for layer in (corrected, tops_layer(corrected)):
                if layer is not None:
                    styles.unticked()(layer)
        crowns = mapping.load("OUTPUT", tr("Taught crowns: {name}").format(name=self._model.stem))
        mapping.load("OUTPUT_TOPS", tr("Taught tops: {name}").format(name=self._model.stem))
        if (first := self._record) and (own := RunRecord.of(crowns)):
            # The run was given copies, which are gone by the next teaching.
            replace(own, layers=first.layers).attach(crowns, "OUTPUT")
        self._iface.setActiveLayer(crowns)
        message = tr("{count} crowns, taught on {area}. The model is {path}.").format(
            count=crowns.featureCount(), area=self._area_words, path=self._model
        )
        Messages(self._iface).tell(" ".join([message, *self._notes]), stays=True)


def _rasters_under(layer: QgsVectorLayer, crowns: list[Crown]) -> tuple[str, dict[str, Any]]:
    """Return a name, and the parameters that map the rasters under some crowns."""
    image, surface = Rasters().under(layer, crowns[0].shape.representative_point(), crowns)
    rasters = [raster for raster in (image, surface.raster if surface else None) if raster]
    if not rasters:
        message = tr("No raster file lies under {layer}. Add the one that its crowns are on.")
        raise CrownwiseError(message.format(layer=layer.name()))
    return rasters[0].name, dict(zip(("INPUT", "HEIGHTS"), map(_as_input, rasters)))


def _as_input(raster: Raster) -> Any:
    layer = QgsProject.instance().mapLayer(raster.layer_id)
    return raster.source if layer is None else copy_of(layer)


def _new_model_path(subject: str) -> Path:
    """Models go into the user's profile, where they outlast the session and litter no data."""
    folder = Path(QgsApplication.qgisSettingsDirPath(), "crownwise", "models")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = tr("The model cannot be saved in {folder}: {cause}")
        raise CrownwiseError(message.format(folder=folder, cause=error.strerror)) from None
    stem = re.sub(r"\W+", "_", subject)[:60]
    paths = (folder / f"{stem}_{number}.npz" for number in count(1))
    return next(path for path in paths if not path.exists())
