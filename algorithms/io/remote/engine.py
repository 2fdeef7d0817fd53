"""An engine on a Dask cluster that is checked before the work starts and watched while it runs."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Callable

from ....core import CrownwiseError, Progress
from ....core.raster.tiling import Engine
from ....core.runtime.background import CANCEL_POLL_SECONDS, in_background
from ....core.runtime.libraries import require
from ....core.runtime.text import tr
from ....core.version import VERSION
from .executor import ClusterExecutor, lost_scheduler, worker_call

_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\da-fA-F:.]+\]):(?P<port>[0-9]{1,5})/?")
_CONNECT_SECONDS = 4.0
_ANSWER_SECONDS = 60.0
_FIRST_WORKER_SECONDS = 3.0
# Long enough for Dask to start a worker in place of one that died.
_NEXT_WORKER_SECONDS = 60.0
_LOOK_EVERY_SECONDS = 1.0


@contextmanager
def cluster_engine(address: str, tile_size: int, progress: Progress) -> Iterator[Engine]:
    client = _connect(address, progress)
    try:
        cluster = _Cluster(client, address, progress)
        threads = cluster.threads(_FIRST_WORKER_SECONDS)
        cluster.check_workers()
        message = tr("Working on the Dask cluster at {address}. Workers: {count}, threads: {total}")
        progress.info(message.format(address=address, count=len(threads), total=sum(threads)))
        yield Engine(tile_size, sum(threads), ClusterExecutor(client), cluster.watch)
    finally:
        # A scheduler that hangs must hold up neither the results nor cancelling.
        wait([in_background(client.close)], 1)


def _connect(address: str, progress: Progress) -> Any:
    parts = _ADDRESS.fullmatch(address)
    if not parts or not 0 < int(parts["port"]) < 2**16:
        message = tr(
            "'{address}' is not the address of a Dask scheduler. Give one such as "
            "tcp://host:8786, or none to work on this computer."
        )
        raise CrownwiseError(message.format(address=address))
    client = require("distributed").Client
    connecting = in_background(
        partial(client, address.rstrip("/"), timeout=_CONNECT_SECONDS, set_as_default=False)
    )
    try:
        return _awaited(connecting, 2 * _CONNECT_SECONDS, progress)
    except CrownwiseError:
        connecting.add_done_callback(lambda late: late.exception() or late.result().close())
        raise
    # What Dask raises depends on what, if anything, listens at the address.
    except Exception as error:
        message = tr(
            "No Dask scheduler answers at {address}. Check that it runs, and that this is its own "
            "port and not its dashboard's. ({cause})"
        )
        cause = str(error) or type(error).__name__
        raise CrownwiseError(message.format(address=address, cause=cause)) from None


class _Cluster:
    def __init__(self, client: Any, address: str, progress: Progress) -> None:
        self._client, self._address, self._progress = client, address, progress
        self._looked = time.monotonic()

    def threads(self, patience: float) -> list[int]:
        """Return each worker's number of threads, waiting some seconds for there to be one."""
        deadline = time.monotonic() + patience
        while not (workers := self._ask(self._client.nthreads)):
            if time.monotonic() > deadline:
                message = tr(
                    "The Dask scheduler at {address} has no workers. Start some with: "
                    "dask worker {address}"
                )
                raise CrownwiseError(message.format(address=self._address))
            time.sleep(CANCEL_POLL_SECONDS)
        return list(workers.values())

    def check_workers(self) -> None:
        answers = self._ask(partial(self._client.run, *worker_call("version"), on_error="return"))
        for worker, answer in sorted(answers.items()):
            # Dask gives the tiles of a worker that has just died to the others.
            if answer == VERSION or isinstance(answer, OSError):
                continue
            if isinstance(answer, str):
                message = tr(
                    "The Dask worker at {worker} has Crownwise {answer}, and this plugin is "
                    "{version}. Install the same version on every worker, and restart them."
                )
            else:
                message = tr(
                    "The Dask worker at {worker} cannot load Crownwise ({answer}). Install GDAL "
                    "and the Python package crownwise {version} on every worker, and restart them."
                )
            raise CrownwiseError(message.format(worker=worker, answer=answer, version=VERSION))

    def watch(self) -> None:
        """Dask itself would wait for ever on a cluster that has lost all its workers."""
        if time.monotonic() > self._looked + _LOOK_EVERY_SECONDS:
            self.threads(_NEXT_WORKER_SECONDS)
            self._looked = time.monotonic()

    def _ask(self, question: Callable[[], Any]) -> Any:
        if self._client.status == "running":
            with suppress(OSError, RuntimeError, AttributeError):
                return _awaited(in_background(question), _ANSWER_SECONDS, self._progress)
        raise lost_scheduler()


def _awaited(future: Future[Any], seconds: float, progress: Progress) -> Any:
    deadline = time.monotonic() + seconds
    progress.check()
    while not wait([future], CANCEL_POLL_SECONDS).done:
        progress.check()
        if time.monotonic() > deadline:
            raise TimeoutError
    return future.result()
