import threading

import numpy as np
from files import ORIGIN, write_layer, write_raster
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop
from shapely.geometry import box

X, Y = ORIGIN


def test_a_task_asks_no_provider_of_the_projects_layers(
    plugin, context, log, tmp_path, monkeypatch
):
    heights = np.zeros((40, 40), np.float32)
    heights[10, 10], heights[30, 30] = 20, 33
    raster = QgsRasterLayer(write_raster(tmp_path / "chm.tif", heights.repeat(3, 0).repeat(3, 1)))
    raster.dataProvider().setUserNoDataValue(1, [QgsRasterRange(33, 33)])
    stands = QgsVectorLayer(write_layer(tmp_path / "a.gpkg", [box(X, Y - 120, X + 120, Y)]))
    context.project().addMapLayers([raster, stands])
    askers = []
    for layer in (raster, stands):

        def provider(ask=layer.dataProvider):
            askers.append(threading.current_thread())
            return ask()

        monkeypatch.setattr(layer, "dataProvider", provider)

    algorithm = QgsApplication.processingRegistry().algorithmById("crownwise:presumedtrees")
    given = {"INPUT": raster.id(), "STANDS": stands.id(), "OUTPUT": "TEMPORARY_OUTPUT"}
    task, loop, results = (
        QgsProcessingAlgRunnerTask(algorithm, given, context, log),
        QEventLoop(),
        {},
    )
    task.executed.connect(lambda _, values: (results.update(values), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert set(askers) == {threading.main_thread()}
    assert context.getMapLayer(results["OUTPUT"]).featureCount() == 1
