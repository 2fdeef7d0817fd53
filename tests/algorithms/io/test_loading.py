from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from qgis.core import (
    QgsExpressionContextUtils,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsRenderContext,
    QgsVectorLayer,
)
from shapely.geometry import Point, box

from crownwise.algorithms.io.writing.loading import LayerStack


@pytest.fixture
def project(qgis_app):
    yield QgsProject.instance()
    QgsProject.instance().clear()


def load(result, project, name):
    """Adds an output to the project as the dialog does."""
    layer = result.layer(name)
    project.addMapLayer(result.context.takeResultLayer(layer.id()))
    details = result.context.layerToLoadOnCompletionDetails(result[name])
    details.postProcessor().postProcessLayer(layer, result.context, result.log)
    return layer


def names(project):
    return [node.name() for node in project.layerTreeRoot().children()]


def cone(tmp_path, **options):
    heights = np.maximum(12 - np.hypot(*np.indices((24, 24)) - 12), 0).astype(np.float32)
    return write_raster(tmp_path / "chm.tif", heights, 0.5, **options)


@pytest.mark.parametrize("order", permutations("abc"))
def test_layers_stack_alike_in_any_order_of_loading(project, order):
    stack = LayerStack()
    project.addMapLayer(QgsVectorLayer("Point", "mine", "memory"))
    for name in order:
        details, layer = (
            QgsProcessingContext.LayerDetails(),
            QgsVectorLayer("Point", name, "memory"),
        )
        stack.expect(details, (0, ord(name)), None)
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)
        details.postProcessor().postProcessLayer(layer, None, None)
    assert names(project) == ["a", "b", "c", "mine"]
    assert project.count() == 4


def test_a_temporary_raster_goes_by_its_layers_name(run, project):
    folder = Path(QgsProcessingUtils.generateTempFilename("chm.tif")).parent
    layer = project.addMapLayer(QgsRasterLayer(cone(folder, crs=None), "Canopy heights"))
    assert run("presumedtrees", INPUT=layer).log.infos[0].startswith("Canopy heights has no CRS")


def test_tops_lie_over_crowns_and_crowns_over_their_isols(run, project, tmp_path):
    wanted = ("OUTPUT", "OUTPUT_ISOLS", "OUTPUT_TOPS")
    outputs = {name: QgsProcessingOutputLayerDefinition("memory:", project) for name in wanted}
    result = run("mapcrowns", INPUT=cone(tmp_path), CROWN_DIAMETER=8, **outputs)
    crowns, isols, tops = (load(result, project, name) for name in wanted)
    assert project.layerTreeRoot().findLayerIds() == [tops.id(), crowns.id(), isols.id()]


@pytest.mark.parametrize("destination", ["TEMPORARY_OUTPUT", "{}/a.gpkg", "{}/a.geojson"])
def test_results_from_a_photograph_load_with_no_crs(run, project, tmp_path, destination):
    output = QgsProcessingOutputLayerDefinition(destination.format(tmp_path), project)
    result = run("mapcrowns", INPUT=cone(tmp_path, crs=None), CROWN_DIAMETER=8, OUTPUT=output)
    layer = load(result, project, "OUTPUT")
    assert (layer.featureCount(), layer.crs().isValid()) == (1, False)


@pytest.mark.parametrize(
    ("pocket", "simulations", "label"),
    [(60, 19, "Clusters"), (0, 19, "May be chance"), (0, 0, "Clusters")],
)
def test_clusters_that_may_be_chance_are_drawn_apart(
    run, project, tmp_path, pocket, simulations, label
):
    random = np.random.default_rng(1)
    xy = np.vstack([random.uniform(0, 100, (60, 2)), random.uniform(40, 60, (pocket, 2))]) + ORIGIN
    result = run(
        "pointclusters",
        INPUT=write_layer(tmp_path / "points.gpkg", [Point(*point) for point in xy]),
        BOUNDARY=write_layer(tmp_path / "area.gpkg", [box(*ORIGIN, *np.add(ORIGIN, 100))]),
        SIMULATIONS=simulations,
        OUTPUT=QgsProcessingOutputLayerDefinition("memory:", project),
    )
    layer = load(result, project, "OUTPUT")
    renderer, context, feature = layer.renderer(), QgsRenderContext(), next(layer.getFeatures())
    context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
    context.expressionContext().setFeature(feature)
    renderer.startRender(context, layer.fields())
    keys = renderer.legendKeysForFeature(feature, context)
    renderer.stopRender(context)
    assert [i.label() for i in renderer.legendSymbolItems() if i.ruleKey() in keys] == [label]
