"""Every algorithm's outputs in each format, and what is left of them when a run stops."""

import csv
import errno
import json
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException
from untidy.jobs import algorithm_of, each_job, outputs_of, parameters_of, perform
from untidy.site import FORMULA, MARKUP, Site

from crownwise.algorithms.io.writing.layer_sink import LayerSink
from crownwise.algorithms.io.writing.raster_sink import RasterSink


def files_for(job, folder, suffix=".gpkg"):
    return {
        name: folder / f"résultat {name}{suffix if output.type() == 'sink' else ''}"
        for name, output in outputs_of(job).items()
    }


def contents(*folders):
    """Opening a GeoPackage changes its header, and opening a raster can leave statistics."""
    return {
        path: path.is_file() and path.read_bytes()[100:]
        for folder in folders
        for path in folder.rglob("*")
        if not path.name.endswith((".aux.xml", "-wal", "-shm"))
    }


@each_job()
@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
def test_files_hold_what_temporary_outputs_do(outcome, run, site_for, tmp_path, suffix, job):
    files = files_for(job, tmp_path / "forêt d'été", suffix)
    files.pop("OUTPUT_REPORT", None)
    perform(job, site_for(), run, **files).assert_same(outcome(job))


@each_job("stands")
def test_users_text_stays_text(run, site_for, tmp_path, job):
    given = parameters_of(job, site_for(), run)
    result = run(algorithm_of(job), **given, **files_for(job, tmp_path, ".csv"))
    lines = [line for file in tmp_path.glob("*.csv") for line in file.read_text().splitlines()]
    cells = {cell for row in csv.reader(lines) for cell in row}
    assert MARKUP in cells and FORMULA not in cells
    assert job == "heightclusters" or f"'{FORMULA}" in cells
    if job != "presumedtrees":
        page = Path(result["OUTPUT_REPORT"]).read_text("utf-8")
        assert "&lt;b&gt;West" in page and MARKUP not in page


@pytest.mark.parametrize("suffix", [".gpkg", ".gpkg|layername=zones", ".csv", ".ods"])
def test_fields_that_a_format_reads_as_its_own(run, tmp_path, suffix):
    columns = {"geom": ["of:=1+1", "b"], "=x": ["-1.5", "-1+1"]}
    site, stands = Site(tmp_path), tmp_path / "stands.geojson"
    gdal.VectorTranslate(str(stands), site.path("stands"))
    layer = json.loads(stands.read_text())
    for number, feature in enumerate(layer["features"]):
        feature["properties"] = {name: values[number] for name, values in columns.items()}
    stands.write_text(json.dumps(layer))
    given = parameters_of("counttrees", site, run)
    result = run("counttrees", **{**given, "ZONES": stands}, OUTPUT_ZONES=f"{tmp_path}/a{suffix}")
    expected = {
        ".csv": {"geom": columns["geom"], "'=x": ["-1.5", "'-1+1"]},
        ".ods": {"geom": ["'of:=1+1", "b"], "=x": columns["=x"]},
    }.get(suffix, columns)
    assert {name: result.column(name, "OUTPUT_ZONES") for name in expected} == expected


@pytest.fixture
def stopped(run, site_for, tmp_path, log):
    """Runs a job that is to stop, over an earlier OUTPUT, and checks that no file has changed."""

    def run_until_it_stops(job, message):
        given, files = parameters_of(job, site_for(), run), files_for(job, tmp_path)
        is_layer = outputs_of(job)["OUTPUT"].type() == "sink"
        files["OUTPUT"] = tmp_path / f"earlier.{'shp' if is_layer else 'tif'}"
        files["OUTPUT"].write_bytes(bytes(range(200)))
        before = contents(tmp_path, site_for().folder)
        with pytest.raises(QgsProcessingException, match=message):
            run(algorithm_of(job), log, **given, **files)
        assert contents(tmp_path, site_for().folder) == before

    return run_until_it_stops


@each_job()
def test_cancelling_half_way_changes_no_file(stopped, log, job):
    log.progressChanged.connect(lambda percent: percent >= 40 and log.cancel())
    stopped(job, "^Cancelled")


@each_job()
def test_a_disk_that_fills_at_the_end_changes_no_file(stopped, run, site_for, monkeypatch, job):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    parameters_of(job, site_for(), run)
    for sink in (LayerSink, RasterSink):
        monkeypatch.setattr(sink, "close", fail)
    stopped(job, "^A file could not be read or written.*No space left")
