from pathlib import Path

import numpy as np
import pytest
from files import read_raster, shapes
from qgis.core import QgsProcessingException, QgsVectorLayer

from crownwise.algorithms.evaluation import sampledata
from crownwise.algorithms.evaluation.samples import crowns


@pytest.fixture
def stand_only(monkeypatch):
    monkeypatch.setattr(sampledata, "SCENES", [crowns])


def test_truth_agrees_with_the_rasters_and_layers_load_named(run):
    result = run("sampledata")
    folder = Path(result["OUTPUT"]) / "crowns"
    heights = read_raster(folder / "chm.tif")
    assert read_raster(folder / "rgb.tif").shape == (3, *heights.shape)
    truth, examples = (QgsVectorLayer(str(folder / f"{n}.gpkg")) for n in ("truth", "examples"))
    assert truth.crs().authid() == "EPSG:32610"
    outlines = shapes(truth.getFeatures())
    assert all(outline.is_valid for outline in outlines)
    assert sum(o.area for o in outlines) == pytest.approx(np.sum(heights > 2) * 0.04)
    assert truth.uniqueValues(truth.fields().indexOf("kind")) == {"conifer", "hardwood"}
    assert sum(example in outlines for example in shapes(examples.getFeatures())) == 5

    details = result.context.layersToLoadOnCompletion()[str(folder / "truth.gpkg")]
    assert details.name == "Sample stand: true crowns"
    details.postProcessor().postProcessLayer(truth, result.context, result.log)
    assert truth.renderer().symbol().symbolLayerCount() == 3


def test_replaces_its_own_files_but_never_the_users(run, tmp_path, stand_only):
    (tmp_path / "notes.txt").write_text("mine")
    image, truth = tmp_path / "crowns/rgb.tif", tmp_path / "crowns/truth.gpkg"
    run("sampledata", OUTPUT=tmp_path)
    first = image.read_bytes()
    assert QgsVectorLayer(str(truth)).featureCount() > 100
    run("sampledata", OUTPUT=tmp_path, SEED=2)
    second = image.read_bytes()
    assert second != first

    assert QgsVectorLayer(str(truth)).dataProvider().deleteFeatures([1])
    with pytest.raises(QgsProcessingException, match=r"truth\.gpkg exists"):
        run("sampledata", OUTPUT=tmp_path)
    assert image.read_bytes() == second
    assert (tmp_path / "notes.txt").read_text() == "mine"
    assert not list(tmp_path.rglob("*.unfinished"))
