"""Loaded layers say which run they are from, by their names and by a record."""

import numpy as np
import processing
import pytest
from files import ORIGIN, write_layer, write_raster
from qgis.core import (
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from shapely.geometry import box

from crownwise.algorithms.io.run_record import RunRecord
from crownwise.core import CrownwiseError

TEMPORARY = {"OUTPUT": "TEMPORARY_OUTPUT", "OUTPUT_TOPS": "TEMPORARY_OUTPUT"}


@pytest.fixture
def project(plugin):
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def chm(tmp_path):
    y, x = np.indices((24, 48)) % 24 - 12
    return write_raster(tmp_path / "north.tif", np.float32(36 - 3 * np.hypot(x, y)).clip(0), 0.5)


def load(project, **parameters):
    """Returns the layers that a run adds, by name."""
    before = set(project.mapLayers())
    processing.runAndLoadResults("crownwise:mapcrowns", {"CROWN_DIAMETER": 8, **parameters})
    return {layer.name(): layer for id_, layer in project.mapLayers().items() if id_ not in before}


def test_two_runs_differ_by_name(project, chm):
    assert set(load(project, INPUT=chm, **TEMPORARY)) == {"Crowns – north", "Tree tops – north"}
    project.removeMapLayer(project.mapLayersByName("Crowns – north")[0])
    second = load(project, INPUT=chm, **TEMPORARY)
    assert set(second) == {"Crowns – north (2)", "Tree tops – north (2)"}
    chosen = QgsProcessingOutputLayerDefinition("memory:", project)
    chosen.destinationName = "Crowns"
    assert set(load(project, INPUT=chm, OUTPUT=chosen)) == {"Crowns"}


def test_a_saved_project_can_repeat_a_run_on_the_same_selection(project, chm, tmp_path, run):
    x, y = ORIGIN
    stands = [box(x + 12 * half, y - 12, x + 12 * half + 12, y + 12) for half in (0, 1)]
    mask = project.addMapLayer(QgsVectorLayer(write_layer(tmp_path / "stands.gpkg", stands)))
    mask.selectByIds([2])
    selection = QgsProcessingFeatureSourceDefinition(mask.id(), True)
    raster = project.addMapLayer(QgsRasterLayer(chm, "Heights"))
    files = {name: str(tmp_path / f"{name}.gpkg") for name in TEMPORARY}
    load(project, INPUT=raster, MASK=selection, Z_UNIT=2, SCHEDULER="", **files)
    project.write(str(tmp_path / "a.qgs"))
    project.clear()
    project.read(str(tmp_path / "a.qgs"))

    (crowns,), (tops,) = (
        project.mapLayersByName(f"{n} – Heights") for n in ("Crowns", "Tree tops")
    )
    record = RunRecord.of(crowns)
    assert record.settings == {"CROWN_DIAMETER": 8, "Z_UNIT": 2}
    assert record.output_layer("OUTPUT_TOPS", project) is tops
    project.removeMapLayer(record.input_layer("INPUT", project))
    again = run(record.algorithm, **record.parameters(project))
    assert [f.attributes() for f in again.features()] == [
        f.attributes()[1:] for f in crowns.getFeatures()
    ]
    assert again["TREE_COUNT"] == 1
    (tmp_path / "north.tif").unlink()
    with pytest.raises(CrownwiseError, match="Heights, an input of that run, is gone"):
        record.parameters(project)


@pytest.mark.parametrize("text", [None, "[", "[]", '{"version": 1}', '{"version": 2}'])
def test_a_damaged_record_is_none(qgis_app, text):
    layer = QgsVectorLayer("Point", "a", "memory")
    layer.setCustomProperty("crownwise/run", text)
    assert RunRecord.of(layer) is None
