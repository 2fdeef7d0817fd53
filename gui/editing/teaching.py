"""From the corrections to the taught map: Teach crowns, and then Map crowns with its model."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsFeatureRequest, QgsMapLayer, QgsProject, QgsVectorLayer

from ...algorithms.io.run_record import RunRecord, copy_of
from ...core import CrownwiseError
from ...core.runtime.text import tr
from ..dock import BreakPointDock
from ..messages import Messages
from ..results import lacks_verdicts, result_behind
from ..runs import Run, Runner, temporary_layer
from .checked_area import (
    CheckedArea,
    area_layer,
    checked_area,
    remember_area,
    selected_area,
    show_area,
    with_deleted,
)
from .crown_layer import Crown, read_crowns
from .gestures import active_crowns
from .rasters import Raster, Rasters
from .succession import keeping, retire, without_kept


def teach_and_map(iface: Any, runner: Runner) -> None:
    """One press of the button. Verdicts that are only in the dock go into a layer first."""
    runner.refuse_if_busy()
    layer, project = active_crowns(iface), QgsProject.instance()
    selected, result = selected_area(layer), result_behind(layer, project)

    def start(crowns: QgsVectorLayer) -> None:
        with Messages(iface).of_errors():
            _TeachAndMap(iface, runner, crowns, checked_area(crowns, iface.mapCanvas(), selected))

    if not (result and lacks_verdicts(layer, result, project)):
        start(layer)
        return
    dock = iface.mainWindow().findChild(BreakPointDock)
    page = dock and dock.panel and dock.panel.page
    if not page or page.review.result.hierarchy.result_id != result:
        message = tr(
            "{layer} lacks verdicts that you gave in the break-point dock. Show its curves there, "
            "and press this again."
        )
        raise CrownwiseError(message.format(layer=layer.name()))
    dock.panel.save(source=layer, then=start)


class _TeachAndMap:
    """The corrected layer is only read, saved or not."""

    def __init__(
        self, iface: Any, runner: Runner, layer: QgsVectorLayer, area: CheckedArea
    ) -> None:
        self._iface, self._runner = iface, runner
        crowns = read_crowns(layer, QgsFeatureRequest(area.shape.boundingBox()))
        if not crowns:
            message = tr("{layer} has no crown to learn from in {area}.")
            raise CrownwiseError(message.format(layer=layer.name(), area=area.words))
        record = RunRecord.of(layer)
        self._record = without_kept(record) if record and record.algorithm == "mapcrowns" else None
        if self._record:
            subject, self._mapping = (
                self._record.subject,
                self._record.parameters(QgsProject.instance()),
            )
        else:
            subject, self._mapping = _rasters_under(layer, crowns)
        self._layer_id, self._area, self._is_outdated = layer.id(), area, False
        self._model = _new_model_path(subject)
        show_area(area, layer)
        parameters = self._mapping | {
            "CROWNS": copy_of(layer, [crown.feature.id() for crown in crowns]),
            "AREA": area_layer(area.shape, layer),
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
            self._scores, self._warnings = scores, teaching.log.warnings
            self._map()
        else:
            self._model.unlink(missing_ok=True)
            message = tr(
                "{scores} Teaching did not clearly help, so your map stays as it is. Correct "
                "more crowns, and check that none is missing in {area}."
            )
            others = teaching.log.warnings[:-1]  # The last says the same as this.
            said = [message.format(area=self._area.words, scores=scores), *others]
            Messages(self._iface).warn(" ".join(said), stays=True)

    def _map(self) -> None:
        if (corrected := QgsProject.instance().mapLayer(self._layer_id)) is None:
            raise CrownwiseError(tr("The layer was removed, so nothing was changed."))
        self._kept_area = with_deleted(self._area.shape, corrected)
        inputs = {
            name: copy_of(value) if isinstance(value, QgsMapLayer) else value
            for name, value in self._mapping.items()
        }
        inputs |= keeping(corrected, self._kept_area) | {"MODEL": str(self._model)}
        corrected.editCommandEnded.connect(self._note_edit)
        outputs = {"OUTPUT": temporary_layer(), "OUTPUT_TOPS": temporary_layer()}
        run = Run("crownwise:mapcrowns", inputs | outputs)
        self._runner.start(run, tr("Mapping with the taught model…"), self._show)

    def _note_edit(self) -> None:
        self._is_outdated = True

    def _show(self, mapping: Run) -> None:
        crowns = mapping.load("OUTPUT", tr("Taught crowns: {name}").format(name=self._model.stem))
        mapping.load("OUTPUT_TOPS", tr("Taught tops: {name}").format(name=self._model.stem))
        if own := RunRecord.of(crowns):
            # The run was given copies, which are gone by the next teaching.
            layers = (self._record or without_kept(own)).layers
            replace(own, layers=layers).attach(crowns, "OUTPUT")
        remember_area(crowns, self._kept_area)
        self._iface.setActiveLayer(crowns)
        message = tr("Taught on {area}. Of {count} crowns, {kept} are yours, unchanged.")
        kept = mapping.parameters["KEEP"].featureCount() if "KEEP" in mapping.parameters else 0
        said = [
            self._scores,
            message.format(area=self._area.words, count=crowns.featureCount(), kept=kept),
            *self._leave_corrected(),
            *self._warnings,
            tr("The model is {path}.").format(path=self._model),
        ]
        Messages(self._iface).tell(" ".join(said), stays=True)

    def _leave_corrected(self) -> list[str]:
        """Hide the corrected layer, or say why it stays in view."""
        corrected = QgsProject.instance().mapLayer(self._layer_id)
        if corrected is None or (not self._is_outdated and retire(corrected)):
            return []
        message = tr("{layer} stays in view, as it has unsaved edits.")
        if self._is_outdated:
            message = tr("{layer} stays in view: the new map lacks what you changed meanwhile.")
        return [message.format(layer=corrected.name())]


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
