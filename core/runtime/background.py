"""Work whose single steps take too long for a cancel to wait for them."""

from __future__ import annotations

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from typing import Any, Callable, TypeVar

from .progress import Progress

Result = TypeVar("Result")

CANCEL_POLL_SECONDS = 0.1


def in_background(call: Callable[[], Result]) -> Future[Result]:
    thread = ThreadPoolExecutor(1, "crownwise")
    future = thread.submit(call)
    thread.shutdown(wait=False)
    return future


def cancellable(work: Callable[[Progress], Result], progress: Progress) -> Result:
    """Return `work(progress)`, or raise at once on a cancel and leave it to stop by itself.

    Its reports are passed on from this thread, as whoever listens may be gone before it stops.
    """
    reports: deque[tuple[Callable[[Any], None], Any]] = deque()
    stopped = Event()

    def relayed(report: Callable[[Any], None]) -> Callable[[Any], None]:
        return lambda value: reports.append((report, value))

    own = Progress(
        relayed(progress.on_fraction),
        stopped.is_set,
        relayed(progress.info),
        relayed(progress.warn),
    )
    future, done = in_background(lambda: work(own)), False
    try:
        while not done:
            done = bool(wait([future], CANCEL_POLL_SECONDS).done)
            progress.check()
            while reports:
                report, value = reports.popleft()
                report(value)
                progress.check()
        return future.result()
    finally:
        stopped.set()
