"""The next QGIS may lack what a piece of the desktop needs."""

import sys

import pytest
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtWidgets import QWidget

from crownwise.plugin import CrownwisePlugin
from crownwise.tools.desktop import Desktop


@pytest.mark.parametrize(
    ("missing", "piece"),
    [("processing.modeler.ModelerDialog", "model_copy"), ("crownwise.gui.dock", "dock")],
)
def test_a_broken_piece_is_logged_and_the_rest_loads(plugin, monkeypatch, missing, piece):
    monkeypatch.setitem(sys.modules, missing, None)
    monkeypatch.delitem(sys.modules, "crownwise.gui.model_copy", raising=False)
    logged = []
    monkeypatch.setattr("crownwise.plugin.QgsMessageLog.logMessage", lambda *a: logged.append(a[0]))
    window = Desktop()
    desktop = CrownwisePlugin(window)
    desktop.provider = plugin.provider
    desktop.initGui()
    has_dock, desktop.provider = desktop.dock is not None, None
    desktop.unload()
    sip.delete(window)
    assert has_dock == (piece != "dock")
    assert any(f"'{piece}'" in text and missing in text for text in logged)
    assert QgsApplication.processingRegistry().algorithmById("crownwise:mapcrowns")


def test_a_copy_opens_in_a_modeler_with_no_update_signal(plugin, monkeypatch):
    from crownwise.gui import model_copy

    class Modeler(QWidget):
        def activate(self):
            opened.append(self)

    class SavedModels(QgsProcessingProvider):
        def refreshAlgorithms(self):
            opened.clear()

    opened, saved = [], SavedModels()
    monkeypatch.setattr(model_copy.ModelerDialog, "create", lambda _: Modeler())
    monkeypatch.setattr(QgsApplication.processingRegistry(), "providerById", lambda _: saved)
    action = model_copy.OpenModelCopy()
    action.setData(plugin.provider.algorithm("zonecounts"), None)
    action.execute()
    (dialog,) = opened
    dialog.deleteLater()
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not opened
