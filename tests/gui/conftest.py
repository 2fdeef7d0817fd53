import sys
from types import SimpleNamespace

import numpy as np
import pytest
from files import write_raster
from literal_merging import random_isols
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt import sip

from crownwise.core.crowns.simulation import simulate_stand
from crownwise.gui.dock import BreakPointDock
from crownwise.tools.desktop import Desktop


@pytest.fixture
def desktop(written, monkeypatch):
    """A window with the dock open. An error in any slot fails the test."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    QgsProject.instance().clear()
    window = Desktop()
    window.dock = BreakPointDock(window)
    window.dock.install()
    window.dock.action.trigger()
    yield window
    if window.dock is not None:
        window.dock.uninstall()
    QgsProject.instance().clear()
    sip.delete(window)
    if errors:
        raise errors[0]


@pytest.fixture
def written(run, tmp_path):
    """Runs an algorithm to files, and opens them as layers that are in no project."""
    opened = []

    def write(algorithm, name, suffix="gpkg", **parameters):
        outputs = {"crowns": "OUTPUT", "isols": "OUTPUT_ISOLS", "table": "OUTPUT_HIERARCHY"}
        if algorithm == "mergeisols":
            outputs["candidates"] = "OUTPUT_CANDIDATES"
        paths = {key: tmp_path / f"{name}_{key}.{suffix}" for key in outputs}
        run(algorithm, **parameters, **{outputs[key]: path for key, path in paths.items()})
        layers = {key: QgsVectorLayer(str(path), key) for key, path in paths.items()}
        opened.extend(layers.values())
        return SimpleNamespace(**layers)

    yield write
    # A layer that outlives QGIS crashes Python on its way out.
    for layer in opened:
        if not sip.isdeleted(layer):
            sip.delete(layer)


@pytest.fixture
def labels():
    return random_isols(1, (70, 80), 90).astype(np.int32)


@pytest.fixture
def published(written, labels, tmp_path):
    path = write_raster(tmp_path / "labels.tif", labels, 0.5)
    return written("mergeisols", "published", LABELS=path, METHOD=1, MIN_ISOLS=3)


@pytest.fixture(scope="session")
def stand():
    return simulate_stand(size=50)


@pytest.fixture
def guarded(written, stand, tmp_path):
    path = write_raster(tmp_path / "rgb.tif", stand.rgb, stand.pixel_size)
    return written("mapcrowns", "guarded", INPUT=path, CROWN_DIAMETER=7)


@pytest.fixture
def saved(desktop):
    """Saves the reviewed crowns to a file or a temporary layer, and returns the new layer."""

    def save(path=None):
        project, panel = QgsProject.instance(), desktop.dock.panel
        before = set(project.mapLayers())
        panel.save(str(path)) if path else panel.tools.add.trigger()
        desktop.settle()
        (new,) = set(project.mapLayers()) - before
        return project.mapLayer(new)

    return save
