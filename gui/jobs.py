"""Work done away from the window's thread."""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event
from typing import Any, Callable

from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..core import CrownwiseError, Progress

_POLL_MILLISECONDS = 15


@dataclass
class _Job:
    done: Callable[[Any], None]
    failed: Callable[[str], None]
    future: Future[Any] = field(init=False)
    cancelled: Event = field(default_factory=Event)
    fraction: float = 0.0

    def report(self, fraction: float) -> None:
        self.fraction = fraction


class Jobs(QObject):
    """A new job cancels any of the same name. Results arrive on the window's thread."""

    progressed = pyqtSignal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(3, "crownwise-dock")
        self._running: dict[str, _Job] = {}
        self._timer = QTimer(self)
        self._timer.setInterval(_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._collect)

    def start(
        self,
        name: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        failed: Callable[[str], None],
    ) -> None:
        self.cancel(name)
        job = self._running[name] = _Job(done, failed)
        job.future = self._pool.submit(work, Progress(job.report, job.cancelled.is_set))
        self._timer.start()

    def fractions(self) -> dict[str, float]:
        """Return how far each running job has come."""
        return {name: job.fraction for name, job in self._running.items()}

    def cancel(self, *names: str) -> None:
        for name in names:
            if job := self._running.pop(name, None):
                job.cancelled.set()
                job.future.cancel()

    def close(self) -> None:
        self.cancel(*self._running)
        self._timer.stop()
        self._pool.shutdown()

    def _collect(self) -> None:
        for name, job in list(self._running.items()):
            if self._running.get(name) is job and job.future.done():
                del self._running[name]
                try:
                    job.done(job.future.result())
                except CrownwiseError as error:
                    job.failed(str(error))
        if not self._running:
            self._timer.stop()
        self.progressed.emit()
