"""The dock's button, against a server of the test's own."""

import hashlib
import io
import socket
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from qgis.PyQt.QtCore import QCoreApplication, QEventLoop

from crownwise.gui.dock import BreakPointDock, window
from crownwise.gui.dock.installer import Installer
from crownwise.gui.plots import library, wheel

PACKED = io.BytesIO()
with zipfile.ZipFile(PACKED, "w") as archive:
    archive.writestr("pyqtgraph/__init__.py", "")
    archive.writestr("pyqtgraph/examples/a.py", "")


@pytest.fixture
def served(monkeypatch):
    """Set `content` for what the server sends. It counts its `requests`."""

    class Handler(BaseHTTPRequestHandler):
        content, requests = PACKED.getvalue(), 0

        def do_GET(self):
            Handler.requests += 1
            self.send_response(200)
            self.end_headers()
            self.wfile.write(self.content)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setattr(wheel, "URL", f"http://127.0.0.1:{server.server_port}/a.whl")
        monkeypatch.setattr(wheel, "SHA256", hashlib.sha256(Handler.content).hexdigest())
        yield Handler
        server.shutdown()


@pytest.fixture
def bare_dock(desktop, served, tmp_path, monkeypatch):
    """A dock that finds pyqtgraph only once the profile has it."""

    def load():
        if not (tmp_path / "profile/copy/pyqtgraph/__init__.py").exists():
            raise library.CrownwiseError("No module named 'pyqtgraph'")

    monkeypatch.setattr(library, "own_folder", lambda: tmp_path / "profile/copy")
    monkeypatch.setattr(window, "pyqtgraph", load)
    dock = BreakPointDock(desktop)
    dock.install()
    dock.action.trigger()
    yield dock
    dock.uninstall()


def press(page):
    page.button.click()
    while page.button.text() == "Cancel":
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def test_the_button_installs_and_the_plots_open_at_once(bare_dock, served, tmp_path):
    page = bare_dock.widget()
    assert wheel.VERSION in page.text.text() and str(tmp_path) in page.text.text()
    assert not served.requests and bare_dock.panel is None
    press(page)
    assert bare_dock.panel is not None
    assert [path.name for path in tmp_path.glob("profile/*/*/*")] == ["__init__.py"]


def test_another_file_is_refused_and_a_second_try_works(bare_dock, served, tmp_path):
    genuine, served.content = served.content, b"<html>Sign in</html>"
    press(page := bare_dock.widget())
    assert "checksum differs" in page.text.text() and not list(tmp_path.glob("profile/*"))
    served.content = genuine
    press(page)
    assert bare_dock.panel is not None


def test_being_offline_is_said(bare_dock, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setattr(wheel, "URL", f"http://127.0.0.1:{deaf.getsockname()[1]}/a.whl")
        press(page := bare_dock.widget())
    assert page.title.text() == "pyqtgraph was not installed"
    assert "may be offline" in page.text.text() and "with-pyqtgraph" in page.text.text()


def test_a_profile_that_cannot_be_written_is_named(bare_dock, tmp_path):
    (tmp_path / "profile").touch()
    press(page := bare_dock.widget())
    assert "copy cannot be written" in page.text.text()


def test_a_second_press_cancels(bare_dock, tmp_path):
    page = bare_dock.widget()
    page.button.click()
    page.button.click()
    QCoreApplication.processEvents()
    assert page.button.text() == "Install pyqtgraph" and not list(tmp_path.glob("profile/*"))


def test_the_profiles_copy_takes_the_place_of_a_broken_one(tmp_path, monkeypatch):
    for folder, code in (("broken", "import numpy; numpy.gone"), ("own", "OWN = True")):
        (tmp_path / folder / "pyqtgraph").mkdir(parents=True)
        (tmp_path / folder / "pyqtgraph/__init__.py").write_text(code)
    monkeypatch.setattr(library, "own_folder", lambda: tmp_path / "own")
    library.pyqtgraph()
    for name in [name for name in sys.modules if name.startswith("pyqtgraph")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(sys, "path", [str(tmp_path / "broken")])
    assert library.pyqtgraph().OWN


def test_pyqtgraph_takes_the_qt_of_qgis_though_another_was_imported():
    script = """if True:
        import os, sys, types
        from qgis.PyQt.QtWidgets import QWidget
        own = QWidget.__module__.partition(".")[0]
        sys.modules.setdefault("PyQt6", types.ModuleType("PyQt6"))
        from crownwise.gui.plots import pyqtgraph
        assert pyqtgraph().Qt.QT_LIB == own and "PYQTGRAPH_QT_LIB" not in os.environ
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_pyqtgraph_that_is_bound_to_another_qt_is_named(qgis_app, monkeypatch):
    monkeypatch.setattr(library.pyqtgraph().Qt, "QT_LIB", "PySide2")
    with pytest.raises(
        library.OtherBindingError, match=r"for PySide2, and this QGIS uses PyQt"
    ) as e:
        library.pyqtgraph()
    assert Installer(e.value).button.isHidden()
