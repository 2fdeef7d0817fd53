"""What the map tools tell the user: in the message bar, or in passing in the status bar."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

from qgis.core import Qgis, QgsCsException

from ..core import CrownwiseError
from ..core.runtime.text import tr

TITLE = "Crownwise"
_SECONDS = 8


class Messages:
    """A message replaces the one before. Layers' names stay text, though the bar shows HTML."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface

    def hint(self, text: str) -> None:
        self._iface.mainWindow().statusBar().showMessage(text)

    def tell(self, text: str, *, stays: bool = False) -> None:
        self._push(text, Qgis.MessageLevel.Info, 0 if stays else _SECONDS)

    def warn(self, text: str, *, stays: bool = False) -> None:
        self._push(text, Qgis.MessageLevel.Warning, 0 if stays else _SECONDS)

    def clear(self) -> None:
        bar = self._iface.messageBar()
        for item in getattr(bar, "items", list)():
            if item.title() == TITLE:
                bar.popWidget(item)

    @contextmanager
    def of_errors(self) -> Iterator[None]:
        """Show why the work within could not be done, in place of a traceback."""
        try:
            yield
        except CrownwiseError as error:
            self.warn(str(error))
        except QgsCsException:
            self.warn(tr("This place cannot be reprojected; check the CRS of the layers."))

    def _push(self, text: str, level: Any, seconds: int) -> None:
        self.clear()
        self._iface.messageBar().pushMessage(TITLE, escape(text, quote=False), level, seconds)
