import gc
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
)

import crownwise


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.infos, self.warnings = [], []

    def pushInfo(self, text):
        self.infos.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)


@dataclass
class Result:
    values: dict
    context: QgsProcessingContext
    log: Log

    def __getitem__(self, name):
        return self.values[name]

    def layer(self, name="OUTPUT"):
        return QgsProcessingUtils.mapLayerFromString(self.values[name], self.context)

    def features(self, name="OUTPUT"):
        return list(self.layer(name).getFeatures())

    def column(self, field, name="OUTPUT"):
        return [feature[field] for feature in self.features(name)]


@pytest.fixture(scope="session")
def plugin(qgis_app, qgis_processing):
    loaded = crownwise.classFactory(None)
    loaded.initProcessing()
    with pytest.MonkeyPatch.context() as patch:
        # Newer QGIS asks the window for a layer tree as it loads results, and the tests' has none.
        patch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
        yield loaded
    # A failed run's traceback can hold layers in a cycle, and freeing them after QGIS crashes.
    gc.collect()
    loaded.unload()


@pytest.fixture
def run(plugin):
    """Runs an algorithm in QGIS: run("mapcrowns", INPUT=path). Errors are raised."""
    contexts = []

    def run_algorithm(name, log=None, **parameters):
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"crownwise:{name}")
        context, log = QgsProcessingContext(), log or Log()
        contexts.append(context)
        context.setProject(QgsProject.instance())
        parameters = {k: str(v) if isinstance(v, Path) else v for k, v in parameters.items()}
        values, succeeded = algorithm.run(parameters, context, log, catchExceptions=False)
        assert succeeded
        return Result(values, context, log)

    yield run_algorithm
    # A layer that outlives QGIS crashes Python as it exits.
    for context in contexts:
        context.temporaryLayerStore().removeAllMapLayers()


@pytest.fixture(scope="session")
def samples(plugin, tmp_path_factory):
    """The folder that `sampledata` writes. Tests share it, so write nothing into it."""
    import processing

    folder = tmp_path_factory.mktemp("samples")
    processing.run("crownwise:sampledata", {"OUTPUT": str(folder), "LOAD": False})
    return folder


@pytest.fixture
def log():
    """Feedback to pass to `run`, for a test that cancels or watches progress."""
    return Log()


@pytest.fixture(scope="session")
def plots(tmp_path_factory):
    """The folder of real labelled plots, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(f"the real plots are not at {folder}")
    # As links, since QGIS leaves statistics beside any raster that it opens.
    links = tmp_path_factory.mktemp("plots")
    return shutil.copytree(folder, links / "data", copy_function=os.symlink)
