"""The page that offers to install pyqtgraph, and does so when the user asks."""

from __future__ import annotations

import secrets
import shutil
from pathlib import Path

from qgis.core import QgsNetworkAccessManager
from qgis.PyQt.QtCore import Qt, QUrl, pyqtSignal
from qgis.PyQt.QtNetwork import QNetworkReply, QNetworkRequest
from qgis.PyQt.QtWidgets import QProgressBar, QPushButton

from ...core import CrownwiseError
from ...core.runtime.libraries import install_advice
from ...core.runtime.text import tr
from ..plots import library, wheel
from .words import Notice


class Installer(Notice):
    """Nothing is fetched before `button` is pressed. QGIS's proxy and timeout settings apply."""

    installed = pyqtSignal()

    def __init__(self, problem: CrownwiseError) -> None:
        super().__init__()
        self._reply: QNetworkReply | None = None
        self._host = QUrl(wheel.URL).host()
        self.button, self._bar = QPushButton(tr("Install pyqtgraph")), QProgressBar()
        self.button.clicked.connect(self._fetch_or_cancel)
        self._bar.setRange(0, wheel.SIZE)
        self._bar.hide()
        for widget in (self.button, self._bar):
            self.layout().insertWidget(self.layout().count() - 1, widget)
            self.layout().setAlignment(widget, Qt.AlignmentFlag.AlignHCenter)
        offer = tr(
            "The button downloads version {version} ({size:.0f} MB) from {host}, checks it, and "
            "puts it in your QGIS profile, at {folder}."
        ).format(
            version=wheel.VERSION,
            size=wheel.SIZE / 1e6,
            host=self._host,
            folder=library.own_folder(),
        )
        is_useless = isinstance(problem, library.OtherBindingError)
        self.button.setVisible(not is_useless)
        works = tr("The algorithms in the Processing toolbox work without it.")
        by_hand = tr("If you would rather install it yourself:")
        paragraphs = (
            [str(problem), works] if is_useless else [offer, works, f"{by_hand}\n{problem}"]
        )
        self.say(tr("The plots need pyqtgraph"), "\n\n".join(paragraphs))

    def stop(self) -> None:
        if (reply := self._released()) is not None:
            reply.abort()

    def _fetch_or_cancel(self) -> None:
        if self._reply is not None:
            self.stop()
            return
        request = QNetworkRequest(QUrl(wheel.URL))
        request.setAttribute(
            QNetworkRequest.Attribute.RedirectPolicyAttribute,
            QNetworkRequest.RedirectPolicy.NoLessSafeRedirectPolicy,
        )
        # Or a login page that came in its place would come again.
        request.setAttribute(QNetworkRequest.Attribute.CacheSaveControlAttribute, False)
        self._reply = QgsNetworkAccessManager.instance().get(request)
        self._reply.downloadProgress.connect(self._show_progress)
        self._reply.finished.connect(self._finish)
        self.button.setText(tr("Cancel"))
        self._bar.reset()
        self._bar.show()

    def _show_progress(self, received: int, _total: int) -> None:
        self._bar.setValue(min(received, wheel.SIZE))

    def _released(self) -> QNetworkReply | None:
        reply, self._reply = self._reply, None
        if reply is not None:
            reply.finished.disconnect(self._finish)
            reply.deleteLater()
        self.button.setText(tr("Install pyqtgraph"))
        self._bar.hide()
        return reply

    def _finish(self) -> None:
        if (reply := self._released()) is None:
            return
        try:
            _unpack(self._content(reply), library.own_folder())
        except CrownwiseError as error:
            other_ways = tr(
                "Nothing was changed. With no connection, install the plugin's zip whose name ends "
                "in with-pyqtgraph."
            )
            text = f"{error}\n\n{other_ways} {install_advice('pyqtgraph')}"
            self.say(tr("pyqtgraph was not installed"), text)
        else:
            self.installed.emit()

    def _content(self, reply: QNetworkReply) -> bytes:
        if reply.error() != QNetworkReply.NetworkError.NoError:
            message = tr(
                "It could not be downloaded from {host} ({cause}). This computer may be offline, "
                "or need a proxy under Settings ▸ Options ▸ Network."
            )
            raise CrownwiseError(message.format(host=self._host, cause=reply.errorString()))
        if not wheel.is_genuine(content := bytes(reply.readAll())):
            message = tr(
                "What came from {host} is not the expected file, as its checksum differs. The "
                "network may want you to sign in first."
            )
            raise CrownwiseError(message.format(host=self._host))
        return content


def _unpack(content: bytes, folder: Path) -> None:
    """The folder gets its name only when it is whole."""
    draft = folder.with_name(f".{secrets.token_hex(4)}.unfinished")
    try:
        for name, data in wheel.files_of(content).items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(data)
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
    except OSError as error:
        message = tr("{path} cannot be written: {cause}.")
        raise CrownwiseError(message.format(path=folder, cause=error.strerror)) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
