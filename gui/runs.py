"""A Processing algorithm run in the background, with its progress and a Cancel in the bar."""

from __future__ import annotations

import time
from functools import partial
from typing import Any, Callable

from qgis.core import (
    QgsApplication,
    QgsMapLayer,
    QgsMessageLog,
    QgsProcessing,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, QTimer
from qgis.PyQt.QtWidgets import QProgressBar, QPushButton

from ..core import CrownwiseError
from ..core.runtime.text import tr
from .messages import TITLE, Messages


class Log(QgsProcessingFeedback):
    """Keeps what a run says, and copies it to QGIS's log panel."""

    def __init__(self) -> None:
        super().__init__(False)
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def pushInfo(self, text: str) -> None:
        QgsMessageLog.logMessage(text, TITLE, notifyUser=False)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)
        self.pushInfo(text)

    def reportError(self, text: str, fatalError: bool = False) -> None:  # noqa: N803
        self.errors.append(text)
        self.pushInfo(text)


class Run:
    """What a run needs until it ends, and then its `results`. Give it layers through `copy_of`."""

    def __init__(self, name: str, parameters: dict[str, Any]) -> None:
        self.algorithm = QgsApplication.processingRegistry().createAlgorithmById(name)
        if self.algorithm is None:
            raise CrownwiseError(tr("The algorithm {name} is not loaded.").format(name=name))
        self.parameters, self.log, self.context = parameters, Log(), QgsProcessingContext()
        self.context.setProject(QgsProject.instance())
        self.results: dict[str, Any] = {}

    def load(self, output: str, name: str) -> QgsMapLayer:
        """Add an output that was given as `temporary_layer()` to the top of the project, styled."""
        source, project = self.results[output], QgsProject.instance()
        layer = QgsProcessingUtils.mapLayerFromString(source, self.context)
        self.context.temporaryLayerStore().takeMapLayer(layer)
        layer.setName(name)
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)
        if styler := self.context.layerToLoadOnCompletionDetails(source).postProcessor():
            styler.postProcessLayer(layer, self.context, self.log)
        return layer

    def discard_copies(self) -> None:
        """A failed run's traceback would keep them until after QGIS has gone, and then crash."""
        for value in self.parameters.values():
            if isinstance(value, QgsMapLayer) and sip.ispyowned(value):
                sip.delete(value)


def temporary_layer() -> QgsProcessingOutputLayerDefinition:
    return QgsProcessingOutputLayerDefinition(QgsProcessing.TEMPORARY_OUTPUT, QgsProject.instance())


class Runner(QObject):
    """One run at a time. `done` is called on the window's thread, and only after success."""

    def __init__(self, iface: Any, parent: QObject) -> None:
        super().__init__(parent)
        self._iface, self._messages = iface, Messages(iface)
        self._running: tuple[Run, Any, Any, Callable[[Run], None]] | None = None

    @property
    def is_busy(self) -> bool:
        return self._running is not None

    def refuse_if_busy(self) -> None:
        if self.is_busy:
            raise CrownwiseError(tr("Wait for the run that is under way, or cancel it."))

    def start(self, run: Run, doing: str, done: Callable[[Run], None]) -> None:
        self.refuse_if_busy()
        task = QgsProcessingAlgRunnerTask(run.algorithm, run.parameters, run.context, run.log)
        bar, progress = self._iface.messageBar(), QProgressBar(maximumWidth=160)
        cancel, item = QPushButton(tr("Cancel")), bar.createMessage(doing)
        item.layout().addWidget(progress)
        item.layout().addWidget(cancel)
        self._messages.clear()
        bar.pushWidget(item)
        self._running = run, task, item, done
        cancel.clicked.connect(self.cancel)
        task.progressChanged.connect(self._show_progress)
        task.executed.connect(self._finish_soon)
        QgsApplication.taskManager().addTask(task)

    def cancel(self) -> None:
        if self._running and not sip.isdeleted(task := self._running[1]):
            task.cancel()

    def close(self) -> None:
        """Stop the run and wait for it, as it uses objects that go with this one."""
        self.cancel()
        while self._running:
            time.sleep(0.005)
            QgsApplication.processEvents()

    def _show_progress(self, percent: float) -> None:
        if self._running and not sip.isdeleted(item := self._running[2]):
            item.findChild(QProgressBar).setValue(round(percent))

    def _finish_soon(self, succeeded: bool, results: dict[str, Any]) -> None:
        """Or QGIS's own "Task complete" would cover the result in the message bar."""
        QTimer.singleShot(0, partial(self._finish, succeeded, results))

    def _finish(self, succeeded: bool, results: dict[str, Any]) -> None:
        if self._running is None:
            return
        (run, task, item, done), self._running = self._running, None
        if not sip.isdeleted(item):
            self._iface.messageBar().popWidget(item)
        if not sip.isdeleted(task):  # It points at the run's context, and must not outlive it.
            QgsApplication.sendPostedEvents(task, QEvent.Type.DeferredDelete)
        if run.log.isCanceled():
            self._messages.tell(tr("Cancelled."))
        elif not succeeded:
            self._messages.warn(" ".join(run.log.errors[:1]), stays=True)
        else:
            run.results = results
            with self._messages.of_errors():
                done(run)
        run.discard_copies()
