"""Whatever the format, and wherever the room ends: an error, and the earlier files untouched."""

import errno
import re
import resource
import shutil
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, UTM, reference
from qgis.core import (
    QgsFeatureSource,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRemappingSinkDefinition,
    QgsVectorLayer,
)

from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.writing.layer_sink import POINT
from crownwise.core.raster.scene import Window

FRAME = Frame(reference(UTM).ExportToWkt(), (ORIGIN[0], 0.5, 0, ORIGIN[1], 0, -0.5))
CAUSE = "too large|too full|No space left"


@contextmanager
def files_of_at_most(size):
    """As `ulimit -f`. Python ignores the signal, so the write fails as it would on a full disk."""
    earlier = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, earlier[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, earlier)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def trees(_, outputs):
    values = np.random.default_rng(0).uniform(0, 99, (300, 3))
    sink = outputs.layer("OUTPUT", {"height": float, "name": str}, POINT, FRAME)
    sink.add(values[:, :2], {"height": values[:, 2], "name": "fir"})


def grid(dtype):
    def work(_, outputs):
        values = np.random.default_rng(0).integers(1, 200, (150, 150)).astype(dtype)
        outputs.raster("GRID", FRAME, values.shape, dtype, 0).write(Window(0, 0, 150, 150), values)

    return work


def report(_, outputs):
    outputs.file("OUTPUT_REPORT").write_text("word " * 4000)


def survives(probe, work, output, path):
    """Whether the format works at all. If so, it has to survive running out of room."""
    try:
        probe(work, **{output: path})
    except QgsProcessingException:
        return False
    before = contents(path.parent)
    size = max(len(content or "") for content in before.values())
    if path.is_dir():  # As a file geodatabase is. It is never replaced.
        path = path.with_stem("other")
    # The last bytes are written as a file closes. Dates make a compressed size vary a little.
    for limit in (size - 20, size // 2, 50):
        with pytest.raises(QgsProcessingException, match=CAUSE) as raised, files_of_at_most(limit):
            probe(work, **{output: path})
        assert path.name in str(raised.value) and "this format" not in str(raised.value).lower()
        assert contents(path.parent) == before, (path.name, limit)
    return True


def test_every_vector_format(plugin, probe, tmp_path):
    offered = plugin.provider.supportedOutputVectorLayerExtensions()
    tried = {s for s in offered if survives(probe, trees, "OUTPUT", tmp_path / s / f"a.{s}")}
    assert tried >= {"gpkg", "shp", "csv", "geojson", "gml", "tab", "ods", "xlsx", "fgb", "sql"}


def test_every_raster_format(plugin, probe, tmp_path):
    tried = {
        suffix
        for suffix in set(plugin.provider.supportedOutputRasterLayerExtensions())
        for path in [tmp_path / suffix / f"a.{suffix}"]
        if any(survives(probe, grid(dtype), "GRID", path) for dtype in (np.float32, np.uint8))
    }
    assert tried >= {"tif", "img", "bil", "sdat", "nc", "bmp", "bag"}


def test_a_plain_file(probe, tmp_path):
    assert survives(probe, report, "OUTPUT_REPORT", tmp_path / "a.html")


def test_a_file_that_just_fits_is_written(probe, tmp_path):
    with files_of_at_most(20_001):
        probe(report, OUTPUT_REPORT=tmp_path / "a.html")
    assert (tmp_path / "a.html").read_text() == "word " * 4000


def test_no_output_is_replaced_if_a_later_one_was_cut_short(probe, tmp_path):
    def work(_, outputs):
        outputs.file("OUTPUT_REPORT").write_text("new")
        trees(_, outputs)

    (tmp_path / "a.html").write_text("old")
    with pytest.raises(QgsProcessingException, match=CAUSE), files_of_at_most(5000):
        probe(work, OUTPUT_REPORT=tmp_path / "a.html", OUTPUT=tmp_path / "a.csv")
    assert contents(tmp_path) == {tmp_path / "a.html": b"old"}


def test_a_disk_that_is_full_for_a_while_is_noticed(probe, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def work(_, outputs):
        sink = outputs.layer("OUTPUT", {"n": int}, POINT, FRAME)
        with monkeypatch.context() as patch:
            patch.setattr(Path, "write_bytes", refuse)
            sink.add(np.zeros((1, 2)), {"n": 1})

    with pytest.raises(QgsProcessingException, match="csv cannot be written: No space left"):
        probe(work, OUTPUT=tmp_path / "a.csv")


def appending_to(path):
    mapping, output = QgsRemappingSinkDefinition(), QgsProcessingOutputLayerDefinition(str(path))
    mapping.setDestinationFields(QgsVectorLayer(str(path)).fields())
    mapping.addMappedField("name", QgsProperty.fromValue("spruce" * 40))
    mapping.addMappedField("height", QgsProperty.fromField("height"))
    output.setRemappingDefinition(mapping)
    return output


def heights(path):
    return [feature["height"] for feature in QgsVectorLayer(str(path)).getFeatures()]


@pytest.mark.parametrize("suffix", ["gpkg", "sqlite", "shp", "csv", "geojson"])
def test_appending(probe, tmp_path, suffix):
    def many(_, outputs):
        sink = outputs.layer("OUTPUT", {"height": float, "name": str}, POINT, FRAME)
        sink.add(np.ones((1500, 2)), {"height": np.arange(1500.0), "name": "fir" * 40})

    def more(_, outputs):  # The draft that is written first is smaller than the table.
        outputs.layer("OUTPUT", {"height": float}, POINT, FRAME).add(
            np.ones((1500, 2)), {"height": 1.0}
        )

    path = tmp_path / f"a.{suffix}"
    probe(many, OUTPUT=path)
    before, output = heights(path), appending_to(path)
    size = max(file.stat().st_size for file in tmp_path.iterdir())
    with pytest.raises(QgsProcessingException, match=CAUSE), files_of_at_most(size + 100):
        probe(more, OUTPUT=output)
    assert heights(path) == before
    probe(trees, OUTPUT=output)
    assert len(heights(path)) == 1800


def test_a_table_among_others_is_as_it_was_or_whole(probe, tmp_path, log):
    def few(_, outputs):
        outputs.layer("OUTPUT", {"height": float}, POINT, FRAME).add(np.ones((1, 2)), {"height": 7})

    site, outcomes = tmp_path / "site.gpkg", set()
    probe(trees, OUTPUT=site)
    probe(few, OUTPUT=f"{site}|layername=tops")
    for room in range(-8192, 50_000, 8192):
        path = shutil.copyfile(site, tmp_path / f"{room}.gpkg")
        table, log.warnings = f"{path}|layername=tops", []
        try:
            with files_of_at_most(site.stat().st_size + room):
                probe(trees, OUTPUT=table)
            outcome = "not indexed" if log.warnings else "indexed"
        except QgsProcessingException as error:
            outcome = re.search(CAUSE, str(error)) and "refused"
        assert len(heights(table)) == (1 if outcome == "refused" else 300)
        assert len(heights(f"{path}|layername=site")) == 300
        presence = QgsVectorLayer(table).hasSpatialIndex()
        assert (presence == QgsFeatureSource.SpatialIndexPresent) == (outcome != "not indexed")
        outcomes.add(outcome)
    assert outcomes == {"refused", "not indexed", "indexed"}
