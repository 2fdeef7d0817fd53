"""What tells a run's loaded layers from another's: their names, and the record that they carry."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayer, QgsProcessingAlgorithm, QgsProcessingContext

from ...styles import Style
from .. import input_warnings
from ..run_record import RunRecord


class RunMarks:
    """A temporary layer is named after the input too, and no name is one that the project has."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        values: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self._record = RunRecord.of_run(algorithm, values, context)
        # A model, or the caller, may have chosen a name.
        self._titles = {
            output.name(): output.description()
            for output in algorithm.destinationParameterDefinitions()
            if (value := values.get(output.name())) and not getattr(value, "destinationName", "")
        }
        self._suffix: str | None = None

    def before(self, style: Style | None, output: str, warnings: list[str]) -> Style:
        def mark(layer: QgsMapLayer) -> None:
            self._record.attach(layer, output)
            input_warnings.attach(layer, warnings)
            if output in self._titles and layer.project() is not None:
                self._rename(layer, self._titles[output])
            if style is not None:
                style(layer)

        return mark

    def _rename(self, layer: QgsMapLayer, title: str) -> None:
        name = layer.name()
        taken = {other.name() for other in layer.project().mapLayers().values() if other != layer}
        if name == title or name in taken:
            if self._suffix is None:
                titles = [name, *self._titles.values()]
                self._suffix = free_suffix(self._record.subject, titles, taken)
            layer.setName(name + self._suffix)


def free_suffix(subject: str, titles: list[str], taken: set[str]) -> str:
    """Return " – subject", with a number if any title would otherwise get a name that is taken."""
    plain = suffix = f" – {subject}" if subject else ""
    number = 1
    while any(title + suffix in taken for title in titles):
        number += 1
        suffix = f"{plain} ({number})"
    return suffix
