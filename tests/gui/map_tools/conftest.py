import sys

import pytest
from qgis.core import QgsProject
from qgis.PyQt import sip

from crownwise.tools.map_desk import MapDesk


@pytest.fixture
def desk(plugin, monkeypatch):
    """A window with the map tools. An error in any slot fails the test."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    QgsProject.instance().clear()
    window = MapDesk()
    yield window
    window.toolbar.uninstall()
    QgsProject.instance().clear()
    sip.delete(window)
    if errors:
        raise errors[0]
