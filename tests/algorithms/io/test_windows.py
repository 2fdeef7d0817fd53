"""Windows's rules for files, simulated."""

import errno
import os
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, UTM, read_raster, reference
from qgis.core import QgsProcessingOutputLayerDefinition, QgsVectorLayer

from crownwise.algorithms import styles
from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.writing.layer_sink import POINT
from crownwise.algorithms.io.writing.staging import StagedFile
from crownwise.core import CrownwiseError
from crownwise.core.raster.scene import Window

FRAME = Frame(reference(UTM).ExportToWkt(), (ORIGIN[0], 1, 0, ORIGIN[1], 0, -1))


@pytest.fixture
def held(monkeypatch):
    """The names of the files that are open, which cannot be deleted, moved or replaced."""
    names = set()

    def guarded(call):
        def attempt(*paths, **options):
            if any(Path(p).name in names and "unfinished" not in str(p) for p in paths):
                raise PermissionError(errno.EACCES, "The file is in use by another process")
            return call(*paths, **options)

        return attempt

    for method in ("replace", "rename", "unlink"):
        monkeypatch.setattr(Path, method, guarded(getattr(Path, method)))
    return names


def writing(count):
    def work(_, outputs):
        sink = outputs.layer("OUTPUT", {"n": int}, POINT, FRAME, styles.plain(styles.YELLOW))
        sink.add(np.ones((count, 2)), {"n": count})
        if grid := outputs.raster("GRID", FRAME, (1, 1), np.int32, 0):
            grid.write(Window(0, 0, 1, 1), np.array([[count]]))
        if report := outputs.file("OUTPUT_REPORT"):
            report.write_text(str(count))

    return work


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("name", "opened"),
    [("a.shp", "a.shp"), ("a.shp", "a.dbf"), ("a.gpkg", "a.gpkg"), ("a.csv", "a.csv")],
)
def test_a_rerun_onto_an_open_layer_keeps_both(probe, context, log, held, tmp_path, name, opened):
    path = tmp_path / name
    probe(writing(1), OUTPUT=path)
    before = contents(tmp_path)
    held.add(opened)
    output = QgsProcessingOutputLayerDefinition(str(path), context.project())
    result = probe(writing(2), OUTPUT=output)["OUTPUT"]
    beside = {file.replace("a.", "a_2.") for file in before}
    assert result == str(path.with_stem("a_2"))
    assert {n: data for n, data in contents(tmp_path).items() if n not in beside} == before
    assert set(contents(tmp_path)) == {*before, *beside}
    assert QgsVectorLayer(result).featureCount() == 2
    ((loaded, details),) = context.layersToLoadOnCompletion().items()
    assert loaded == result and details.postProcessor() is not None
    assert "may be open" in log.warnings[0] and result in log.warnings[0]
    assert probe(writing(3), OUTPUT=path)["OUTPUT"] == str(path.with_stem("a_3"))


def test_an_open_raster_and_an_open_report(probe, held, tmp_path):
    files = {"GRID": tmp_path / "b.tif", "OUTPUT_REPORT": tmp_path / "c.html"}
    probe(writing(1), **files)
    held.update({"b.tif", "c.html"})
    results = probe(writing(2), **files)
    assert [read_raster(path).item() for path in (files["GRID"], results["GRID"])] == [1, 2]
    assert files["OUTPUT_REPORT"].read_text() == "1"
    assert Path(results["OUTPUT_REPORT"]).read_text() == "2"


def test_a_commit_that_is_refused_changes_nothing(held, tmp_path):
    for suffix in ("shp", "prj", "qix"):
        (tmp_path / f"a.{suffix}").write_text("old")
    before, staged = contents(tmp_path), StagedFile(str(tmp_path / "a.shp"))
    staged.path.write_text("new")
    held.add("a.qix")
    with pytest.raises(CrownwiseError, match="may be open"), staged:
        staged.commit()
    assert contents(tmp_path) == before


def test_a_folder_of_the_users_is_not_replaced_by_one_that_a_format_makes(tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a/notes.txt").write_text("mine")
    with StagedFile(str(tmp_path / "a.xml")) as staged:
        staged.path.touch()
        staged.path.with_name("a").mkdir()
        with pytest.raises(CrownwiseError, match="the folder a is in the way"):
            staged.commit()
    assert (tmp_path / "a/notes.txt").read_text() == "mine"


def test_the_staging_folder_is_as_open_as_any_new_folder(tmp_path):
    """Windows makes a folder of mode 700 private, with every file that is ever made in it."""
    (tmp_path / "plain").mkdir()
    staged = StagedFile(str(tmp_path / "a.tif"))
    assert staged.path.parent.stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_a_folder_that_refuses_but_claims_to_be_writable_is_tried_once(tmp_path, monkeypatch):
    tried = []

    def refuse(path, *_, **__):
        tried.append(path)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "mkdir", refuse)
    monkeypatch.setattr(Path, "mkdir", refuse)
    with pytest.raises(CrownwiseError, match="cannot be written: Access is denied"):
        StagedFile(str(tmp_path / "a.tif"))
    assert len(tried) == 1
