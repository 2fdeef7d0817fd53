"""What every algorithm shares."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ..core import CrownwiseError, Progress
from ..core.runtime.advice import setting_of
from ..core.runtime.text import tr
from .io.crs import outlive_thread
from .io.inputs import Inputs, read_user_nodata, with_tables_passed
from .io.outputs import Outputs
from .io.writing.destinations import Place, reload_layers
from .manual import ManualLinks
from .resources import icon, icon_path


class Algorithm(QgsProcessingAlgorithm):
    """A subclass names itself, lists its parameters in `definitions`, and works in `compute`.

    Its id is its class name in lower case, and its icon is that of its `GROUP`. Its Help button
    opens docs/`PAGE`.md, which by default is the page named after the group.
    """

    GROUP: str
    PAGE = ""
    IS_STEP = False
    """A single step of a paper, which the toolbox lists apart from the everyday tools."""
    _written: Sequence[Place] = ()

    def definitions(self) -> list[Any]:
        """Return the parameters and the outputs that are not parameters."""
        raise NotImplementedError

    def compute(self, inputs: Inputs, outputs: Outputs, progress: Progress) -> None:
        raise NotImplementedError

    def keywords(self) -> str:
        """Return other words that the toolbox should find it by, between commas."""
        return ""

    def tags(self) -> list[str]:
        return [word.strip() for word in self.keywords().split(",") if word]

    def helpUrl(self) -> str:
        return ManualLinks.to(self.PAGE or self.GROUP)

    def name(self) -> str:
        return type(self).__name__.lower()

    def groupId(self) -> str:
        return "steps" if self.IS_STEP else self.GROUP

    def group(self) -> str:
        return {
            "crowns": tr("Crowns"),
            "counting": tr("Counting"),
            "lidar": tr("LiDAR"),
            "inventory": tr("Inventory"),
            "polsar": tr("Polarimetric radar"),
            "evaluation": tr("Samples and accuracy"),
            "steps": tr("Steps of the published methods"),
        }[self.groupId()]

    def icon(self) -> QIcon:
        return icon(self.GROUP)

    def svgIconPath(self) -> str:
        return icon_path(self.GROUP)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, config: dict[str, Any] | None = None) -> None:
        for definition in self.definitions():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
            else:
                self.addParameter(definition)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        return super().checkParameterValues(with_tables_passed(self, parameters), context)

    def prepareAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> bool:
        self._user_nodata = read_user_nodata(self, parameters, context)
        return True

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        progress = Progress(
            on_fraction=lambda done: feedback.setProgress(100 * done),
            is_cancelled=feedback.isCanceled,
            info=feedback.pushInfo,
            warn=lambda message: feedback.pushWarning(self._with_parameter(message)),
        )
        try:
            warnings: list[str] = []
            progress = progress.noting(warnings)
            inputs = Inputs(self, parameters, context, progress, self._user_nodata)
            with Outputs(self, parameters, context, progress) as outputs:
                self.compute(inputs, outputs, progress)
                if self.GROUP != "inventory":  # Its outputs are ends, and its report has them.
                    own = [f"{self.displayName()}: {warning}" for warning in warnings]
                    outputs.pass_on([*inputs.inherited_warnings(), *own])
                progress.check()
        except CrownwiseError as error:
            failure = self._with_parameter(error.args[0])
        except MemoryError:
            failure = tr("The memory ran out. Use a smaller tile size, or clip the input.")
        except OSError as error:
            failure = tr("A file could not be read or written: {cause}").format(cause=error)
        else:
            feedback.setProgress(100)
            self._written = outputs.places
            return outputs.results
        finally:
            outlive_thread()
        # Raised out here so that QGIS shows the message without a chain of tracebacks.
        raise QgsProcessingException(failure)

    def _with_parameter(self, message: str) -> str:
        """Add the parameter that a message of the core asks to change, if there is one here."""
        parameter = self.parameterDefinition(setting_of(message).upper())
        if parameter is None:
            return str(message)
        return tr('{message} See the parameter "{title}" ({name}).').format(
            message=message, title=parameter.description(), name=parameter.name()
        )

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """Make open layers show what was written to their files."""
        reload_layers(self._written, context)
        return {}
