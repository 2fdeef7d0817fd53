"""The desktop runs algorithms on threads that end half a minute later."""

from contextlib import contextmanager
from threading import Event

import numpy as np
from files import reference, write_raster
from qgis.core import QgsCoordinateReferenceSystem as Crs
from qgis.core import QgsRasterLayer
from qgis.PyQt.QtCore import QThread

from crownwise.algorithms.io.crs import crs_text, qgis_crs


@contextmanager
def thread_that_ends_after(work):
    done, may_end = Event(), Event()

    class Task(QThread):
        def run(self):
            try:
                work()
            finally:
                done.set()
            may_end.wait()

    task = Task()
    task.start()
    done.wait()
    try:
        yield
    finally:
        may_end.set()
        task.wait()
        QThread.msleep(200)  # Its thread-local objects go after it has reported its end.


def test_a_crs_from_a_thread_that_has_ended_is_restored(qgis_app):
    wkt = reference("EPSG:32633").ExportToWkt()
    with thread_that_ends_after(lambda: Crs.fromWkt(wkt)):
        shared = Crs.fromWkt(wkt)
        shared.toWkt()
    assert "UTM zone 33N" in qgis_crs(wkt).toWkt()
    assert "UTM zone 33N" in crs_text(shared)


def test_a_background_run_leaves_its_crs_whole(run, tmp_path):
    chm = write_raster(tmp_path / "chm.tif", np.full((9, 9), np.nan), crs="EPSG:32634")
    with thread_that_ends_after(lambda: run("presumedtrees", INPUT=chm)):
        layer = QgsRasterLayer(chm)
        layer.crs().toWkt()
    assert "UTM zone 34N" in layer.crs().toWkt()
