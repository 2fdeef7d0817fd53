"""Progress and cancelling of the tiled algorithms, counted in reads and writes, not in seconds."""

import numpy as np
import pytest
from files import write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException

from crownwise.algorithms.io.rasters import scene as raster
from crownwise.algorithms.io.rasters.scene import RasterScene, open_raster
from crownwise.algorithms.io.writing.geopackage import GeoPackageWriter
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.raster.tiling import tile_windows

THREADS = 2
NAMES = ["mapcrowns", "delineateisols", "mergeisols", "presumedtrees"]


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder, stand = tmp_path_factory.mktemp("stand"), simulate_stand(144, pixel_size=1)
    heights = write_raster(folder / "chm.tif", stand.heights)
    labels = write_raster(folder / "labels.tif", stand.labels)
    tiled = {"TILE_SIZE": 32, "THREADS": THREADS}
    crowns = tiled | {"INPUT": heights, "CROWN_DIAMETER": 6}
    return {
        "mapcrowns": crowns,
        "delineateisols": crowns,
        "mergeisols": tiled | {"LABELS": labels},
        "presumedtrees": tiled | {"INPUT": heights},
    }


def calls_after_cancel(monkeypatch, log, owner, name):
    calls, original = [], getattr(owner, name)

    def counted(*arguments):
        if log.isCanceled():
            calls.append(name)
        return original(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


@pytest.mark.parametrize("name", NAMES)
def test_progress_rises_steadily(run, log, cases, name):
    shown = [0]
    log.progressChanged.connect(shown.append)
    run(name, log, **cases[name])
    assert shown[-1] == 100
    # mergeisols draws its crowns in blocks of a fixed size, and this stand fits in one.
    largest = 31 if name == "mergeisols" else 10
    assert 0 <= np.diff(shown).min() <= np.diff(shown).max() <= largest


@pytest.mark.parametrize("percent", [15, 70])
@pytest.mark.parametrize("name", NAMES)
def test_cancelling_ends_the_work_and_leaves_nothing(
    run, log, cases, monkeypatch, tmp_path, name, percent
):
    reads = calls_after_cancel(monkeypatch, log, RasterScene, "read")
    writes = calls_after_cancel(monkeypatch, log, GeoPackageWriter, "write")
    log.progressChanged.connect(lambda done: done >= percent and log.cancel())
    with pytest.raises(QgsProcessingException, match=r"^Cancelled"):
        run(name, log, **cases[name], OUTPUT=tmp_path / "a.gpkg")
    assert len(reads) <= 2 * THREADS
    assert not writes
    assert not list(tmp_path.iterdir())


def test_a_striped_file_is_not_read_again_for_each_tile(tmp_path, monkeypatch):
    shape, row_bytes = (1024, 2048), 128 * 2048 * 4
    path = write_raster(tmp_path / "a.tif", np.ones(shape, "f4"), options=["COMPRESS=DEFLATE"])
    monkeypatch.setattr(raster, "_CACHE_BYTES", row_bytes // 4)
    scene, opened, cached = open_raster(path), [], []
    monkeypatch.setattr(raster, "open_dataset", lambda path: opened.append(path) or gdal.Open(path))
    before = gdal.GetCacheUsed()
    for window in tile_windows(shape, 128):
        scene.read(window)
        cached.append(gdal.GetCacheUsed() - before)
    assert 0 < len(opened) <= 8
    assert max(cached) < 4 * row_bytes
