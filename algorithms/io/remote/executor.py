"""Dask's executor, for a plugin that the scheduler lacks and the workers know by another name."""

from __future__ import annotations

from concurrent.futures import Executor, Future
from importlib import import_module
from operator import methodcaller
from typing import Any, Callable

from ....core import CrownwiseError
from ....core.runtime.libraries import require
from ....core.runtime.text import tr
from ....core.version import VERSION
from ..gdal_calls import UnopenedError

_PACKAGE = __name__.partition(".")[0]
_MOST_BYTES_A_TASK = 2**20


def worker_call(function: str, *arguments: Any) -> tuple[Any, ...]:
    """Return a task that calls a function of `worker.py`, naming nothing of ours but in text."""
    call = methodcaller(function, *arguments)
    return require("toolz").pipe, "crownwise.algorithms.io.worker", import_module, call


class ClusterExecutor(Executor):
    """Its futures are not cancelled one by one; closing the client drops them all."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._pack = require("distributed.protocol.pickle").dumps
        self._work: Callable[..., Any] | None = None
        self._packed = b""
        self._shared: Any = None

    def submit(self, work: Callable[..., Any], unit: Any) -> Future[Any]:  # type: ignore[override]
        if work is not self._work:
            self._work, self._packed, self._shared = work, self._pack(work), None
            if len(self._packed) > _MOST_BYTES_A_TASK:
                # Such as a layer of polygons: sent once, and passed on from worker to worker.
                task = worker_call("bind", _PACKAGE, VERSION, self._packed)
                self._shared = self._client.submit(*task, pure=False)
        if self._shared is None:
            task = worker_call("run", _PACKAGE, VERSION, self._packed, self._pack(unit))
        else:
            task = require("toolz").pipe, self._shared, methodcaller("__call__", self._pack(unit))
        outcome: Future[Any] = Future()
        outcome.set_running_or_notify_cancel()
        self._start(task, outcome, may_repeat=True)
        return outcome

    def _start(self, task: tuple[Any, ...], outcome: Future[Any], *, may_repeat: bool) -> None:
        def pass_on(done: Future[Any]) -> None:
            if done.cancelled():
                outcome.set_exception(lost_scheduler())
            elif (error := done.exception()) is None:
                outcome.set_result(done.result())
            elif may_repeat and isinstance(error, (TypeError, ValueError, AttributeError)):
                # If a worker dies just as its result arrives, Dask unpacks that as an error.
                self._start(task, outcome, may_repeat=False)
            else:
                outcome.set_exception(_explained(error))

        try:
            self._executor.submit(*task).add_done_callback(pass_on)
        except Exception:
            if self._client.status == "running":
                raise
            outcome.set_exception(lost_scheduler())


def lost_scheduler() -> CrownwiseError:
    return CrownwiseError(tr("The Dask scheduler stopped answering. Restart it and run again."))


def _explained(error: BaseException) -> BaseException:
    if isinstance(error, (UnopenedError, OSError)):
        message = tr(
            "A Dask worker cannot read the input. Put it where this computer and every worker "
            "find it under the same full path. The worker says: {cause}"
        )
    elif isinstance(error, ImportError):
        message = tr("A Dask worker lacks Crownwise {version} or a library of it: {cause}")
    elif isinstance(error, require("distributed").KilledWorker):
        message = tr(
            "Several Dask workers died on one tile, most likely for lack of memory. Use a smaller "
            "tile size, or give the workers more."
        )
    else:
        return error
    return CrownwiseError(message.format(version=VERSION, cause=error))
