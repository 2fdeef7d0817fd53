"""Where an algorithm's Help button leads: a page of the manual that comes with the plugin."""

from __future__ import annotations

from qgis.PyQt.QtCore import QUrl

from .resources import PLUGIN_FOLDER


class ManualLinks:
    """Few systems show Markdown files, so the manual's window takes these links while it exists."""

    WINDOW_SCHEME = "crownwise-manual"
    scheme = "file"

    @classmethod
    def to(cls, page: str) -> str:
        """Return the address of docs/`page`.md."""
        url = QUrl.fromLocalFile(str(PLUGIN_FOLDER / "docs" / f"{page}.md"))
        url.setScheme(cls.scheme)
        return bytes(url.toEncoded()).decode()
