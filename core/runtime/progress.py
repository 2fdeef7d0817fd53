"""Progress, messages and cancelling, in one small object."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Callable, TypeVar

from .errors import CancelledError
from .text import tr

Item = TypeVar("Item")


def _ignore(_: object) -> None:
    return None


@dataclass(frozen=True)
class Progress:
    """How long work talks to its caller. The default is silent and never cancels."""

    on_fraction: Callable[[float], None] = _ignore
    is_cancelled: Callable[[], bool] = bool
    info: Callable[[str], None] = _ignore
    warn: Callable[[str], None] = _ignore

    def check(self) -> None:
        """Raise `CancelledError` if the user has cancelled."""
        if self.is_cancelled():
            raise CancelledError(tr("Cancelled."))

    def update(self, fraction: float) -> None:
        """Report the share of the work that is done, from 0 to 1, and stop if cancelled."""
        self.check()
        self.on_fraction(fraction)

    def each(self, items: Sequence[Item]) -> Iterator[Item]:
        """Yield the items, reporting the share that is done and stopping if cancelled."""
        for done, item in enumerate(items):
            if done % 256 == 0:
                self.update(done / len(items))
            yield item

    def part(self, start: float, end: float) -> Progress:
        """Return the progress of a step that covers `start` to `end` of this work."""
        return replace(
            self, on_fraction=lambda done: self.on_fraction(start + done * (end - start))
        )

    def noting(self, warnings: list[str]) -> Progress:
        """Return a progress that also adds each warning to a list, as for a report."""

        def warn(message: str) -> None:
            warnings.append(message)
            self.warn(message)

        return replace(self, warn=warn)


SILENT = Progress()
