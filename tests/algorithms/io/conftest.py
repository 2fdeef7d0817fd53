import pytest
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingProvider, QgsProject

from crownwise.algorithms import parameters as declare
from crownwise.algorithms.base import Algorithm


class Probe(Algorithm):
    """Has one parameter of each kind, and does whatever a test sets as `work`."""

    GROUP = "crowns"
    work = None

    def displayName(self):
        return "Probe"

    def definitions(self):
        return [
            declare.raster("RASTER", "Raster", optional=True),
            declare.features("LAYER", "Layer", [declare.TABLE], optional=True),
            declare.mask(),
            declare.bands("RASTER"),
            declare.height_unit(),
            declare.layer_output("OUTPUT", "Shapes", declare.ANY_GEOMETRY),
            declare.layer_output("OTHER", "Other shapes", declare.ANY_GEOMETRY),
            declare.raster_output("GRID", "Grid"),
            declare.report_output("Report"),
        ]

    def compute(self, inputs, outputs, progress):
        Probe.returned = Probe.work(inputs, outputs)


class Probes(QgsProcessingProvider):
    def id(self):
        return "probes"

    name = id

    def loadAlgorithms(self):
        self.addAlgorithm(Probe())


@pytest.fixture(scope="module")
def probes(plugin):
    provider = Probes()
    QgsApplication.processingRegistry().addProvider(provider)
    yield
    QgsApplication.processingRegistry().removeProvider(provider)


@pytest.fixture
def context():
    result = QgsProcessingContext()
    result.setProject(QgsProject.instance())
    yield result
    # Pytest frees the last test's fixtures after QGIS has exited, when a layer would crash it.
    result.temporaryLayerStore().removeAllMapLayers()
    QgsProject.instance().clear()


@pytest.fixture
def probe(probes, context, log):
    """probe(work, **parameters) returns what `work(inputs, outputs)` does, or else the results."""

    def run_probe(work, algorithm=None, **parameters):
        Probe.work = work
        algorithm = algorithm or Probe().create()
        parameters = {k: str(v) if hasattr(v, "suffix") else v for k, v in parameters.items()}
        results, succeeded = algorithm.run(parameters, context, log, catchExceptions=False)
        assert succeeded
        return results if Probe.returned is None else Probe.returned

    yield run_probe
    Probe.work = Probe.returned = None  # A dataset that outlives QGIS crashes Python as it exits.
