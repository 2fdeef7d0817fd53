"""The ready-made models. tests/test_manual.py runs each of them through qgis_process."""

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingModelAlgorithm,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
)

from crownwise.algorithms.resources import RESOURCES
from crownwise.gui.results.layers import isol_layers, table_of

FILES = sorted(RESOURCES.glob("models/*.model3"))


@pytest.fixture
def loaded(run, qgis_new_project):
    """Runs a model as the toolbox does, and returns the project's layers by name, top first."""
    from processing.gui.Postprocessing import handleAlgorithmResults

    project = QgsProject.instance()

    def run_and_load(name, **parameters):
        model = QgsApplication.processingRegistry().algorithmById(f"crownwise:{name}")
        for output in model.destinationParameterDefinitions():
            if output.type() != "fileDestination":
                temporary = QgsProcessingOutputLayerDefinition(QgsProcessing.TEMPORARY_OUTPUT)
                temporary.destinationProject = project
                parameters[output.name()] = temporary
        result = run(name, **parameters)
        assert handleAlgorithmResults(model, result.context, result.log)
        return {node.name(): node.layer() for node in project.layerTreeRoot().findLayers()}

    yield run_and_load
    project.removeAllMapLayers()


def column(layer, field):
    return [feature[field] for feature in layer.getFeatures()]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_file_is_a_valid_model_with_no_boxes_overlapping(plugin, path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])
    steps = list(model.childAlgorithms().values())
    outputs = [output for step in steps for output in step.modelOutputs().values()]
    notes = [step.comment() for step in steps if step.comment().description()]
    boxes = [*model.parameterComponents().values(), *steps, *outputs, *notes]
    for index, first in enumerate(boxes):
        for second in boxes[:index]:
            apart, room = first.position() - second.position(), (first.size() + second.size()) / 2
            assert abs(apart.x()) > room.width() or abs(apart.y()) > room.height()


def test_the_dock_finds_the_crown_candidates(loaded, run, samples):
    layers = loaded("crowncandidates", INPUT=samples / "crowns/rgb.tif")
    isols, project = layers["ISOLs with their crowns"], QgsProject.instance()
    assert isol_layers(project) == [isols]
    assert table_of(isols, project) is layers["Hierarchy"]
    crowns = set(column(layers["Crowns"], "crown_id"))
    assert set() < set(column(layers["Candidates"], "crown_id")) < crowns
    assert set(column(isols, "crown_id")) == crowns
    assert layers["Candidates"].renderer().symbol().symbolLayerCount() == 3
    assert (
        run("assess", INPUT=layers["Crowns"], REFERENCE=samples / "crowns/truth.gpkg")["F1"] > 0.75
    )


def test_zones_count_their_trees_and_the_doubtful_ones(loaded, samples):
    files = {"INPUT": "rgb.tif", "TRAINING": "training.gpkg", "ZONES": "zones.gpkg"}
    given = {name: samples / "counting" / file for name, file in files.items()}
    layers = loaded("zonecounts", **given, CLASS_FIELD="class", TARGET_CLASS="tree", DOUBT=0.95)
    assert list(layers) == ["Doubtful trees", "Trees", "Counts by zone"]
    zones, trees = layers["Counts by zone"], list(layers["Trees"].getFeatures())
    assert column(zones, "name") == ["West", "East"]
    for zone in zones.getFeatures():
        inside = [tree["confidence"] for tree in trees if tree["zone_id"] == zone["zone_id"]]
        assert zone["n_trees"] == len(inside) > 0
        assert zone["n_doubtful"] == sum(confidence < 0.95 for confidence in inside)
    assert 0 < layers["Doubtful trees"].featureCount() < len(trees)
    assert layers["Doubtful trees"].renderer().symbol().color().name() == "#ff4136"
    assert zones.labelsEnabled() and zones.labeling().settings().fieldName == "n_trees"


def test_a_cloud_gives_styled_heights_and_clusters(loaded, samples):
    cloud = samples / "lidar/points.las"
    layers = loaded("cloudclusters", INPUT=cloud, RESOLUTION=1, HEIGHT_CLASS=1, SIMULATIONS=19)
    assert list(layers) == ["Feature and clutter points", "Clusters", "Canopy heights"]
    assert layers["Canopy heights"].rasterUnitsPerPixelX() == 1
    assert layers["Canopy heights"].renderer().type() == "singlebandpseudocolor"
    assert set(column(layers["Clusters"], "h_class")) == {1}
    assert layers["Clusters"].renderer().type() == "RuleRenderer"


def test_the_toolbox_opens_a_copy_that_cannot_replace_the_original(plugin, monkeypatch):
    from processing.modeler.ModelerDialog import ModelerDialog

    from crownwise.gui.model_copy import OpenModelCopy

    monkeypatch.setattr("processing.modeler.ModelerDialog.iface", None)
    action = OpenModelCopy()
    action.setData(plugin.provider.algorithm("mapcrowns"), None)
    assert not action.isEnabled()
    action.setData(plugin.provider.algorithm("zonecounts"), None)
    assert action.isEnabled()
    action.execute()
    dialog = ModelerDialog.dlgs.pop()
    assert set(dialog.model().childAlgorithms()) == {"count", "check", "tally"}
    assert not dialog.model().sourceFilePath()
    dialog.close()
