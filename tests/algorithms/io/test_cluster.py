import configparser
import json
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from dask_cluster import ROOT, Cluster
from files import read_raster
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from crownwise.algorithms.io.remote import engine as connection
from crownwise.algorithms.io.remote import executor as cluster_executor
from crownwise.core.version import VERSION

CROWNS = {"INPUT": "chm.tif", "CROWN_DIAMETER": 6, "TILE_SIZE": 20}
TRAINED = {"INPUT": "counting/rgb.tif", "TRAINING": "counting/training.gpkg", "TILE_SIZE": 256}
TRAINED |= {"CLASS_FIELD": "class"}
STANDS = {"INPUT": "lidar/chm.tif", "STANDS": "lidar/stands.gpkg", "TILE_SIZE": 200}
CASES = {
    "mapcrowns": CROWNS | {"INPUT": "rgb.tif", "MASK": "crowns/truth.gpkg"},
    "delineateisols": CROWNS,
    "mergeisols": {"INPUT": "crowns/truth.gpkg", "SURFACE": "chm.tif", "TILE_SIZE": 40},
    "counttrees": TRAINED | {"TARGET_CLASS": "tree"},
    "classifypixels": TRAINED,
    "canopyheight": {"INPUT": "lidar/points.las", "TILE_SIZE": 64},
    "presumedtrees": STANDS,
    "heightclusters": STANDS | {"SIMULATIONS": 3},
    "pointclusters": {"INPUT": "lidar/stems.gpkg", "SIMULATIONS": 3},
}


@pytest.fixture(scope="module")
def sample_folder(plugin, tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("crownwise:sampledata")
    assert algorithm.run({"OUTPUT": str(folder)}, QgsProcessingContext(), QgsProcessingFeedback())[
        1
    ]
    for name in ("chm.tif", "rgb.tif"):
        gdal.Translate(str(folder / name), str(folder / "crowns" / name), width=80, height=80)
    return folder


@pytest.fixture(autouse=True)
def _paths_are_relative(sample_folder, monkeypatch):
    monkeypatch.chdir(sample_folder)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as started:
        started.workers = started.add_workers(2)
        yield started


@pytest.fixture(scope="module")
def empty_cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("empty")) as started:
        yield started


def rows(layer):
    return [(f.attributes(), bytes(f.geometry().asWkb())) for f in layer.getFeatures()]


def contents(result):
    if result["OUTPUT"].endswith(".tif"):
        return read_raster(result["OUTPUT"]).tobytes()
    return rows(result.layer())


def tasks_done(cluster):
    return cluster.client.run(lambda dask_worker: dask_worker.state.executed_count)


def when_halfway(log, action):
    pending = [action]
    log.progressChanged.connect(lambda percent: percent > 30 and pending and pending.pop()())
    return pending


def test_every_algorithm_with_a_scheduler_has_a_case(plugin):
    algorithms = QgsApplication.processingRegistry().providerById("crownwise").algorithms()
    assert {a.name() for a in algorithms if a.parameterDefinition("SCHEDULER")} == set(CASES)


@pytest.mark.parametrize("name", CASES)
def test_a_cluster_gives_what_threads_give(run, cluster, name):
    before = sum(tasks_done(cluster).values())
    found = contents(run(name, SCHEDULER=cluster.address, **CASES[name]))
    assert sum(tasks_done(cluster).values()) > before + 1
    assert found
    assert found == contents(run(name, **CASES[name]))


@pytest.mark.parametrize("most_bytes", [2**20, 0])
def test_a_worker_may_die_halfway(run, cluster, log, monkeypatch, most_bytes):
    monkeypatch.setattr(cluster_executor, "_MOST_BYTES_A_TASK", most_bytes)
    pending = when_halfway(log, lambda: cluster.end(cluster.workers.pop(0)))
    found = contents(run("mapcrowns", log, SCHEDULER=cluster.address, **CROWNS))
    assert not pending
    cluster.workers += cluster.add_workers(1)
    assert found == contents(run("mapcrowns", **CROWNS))


def test_cancelling_stops_the_cluster_too(run, cluster, log, tmp_path):
    at_cancel = []
    when_halfway(log, lambda: (at_cancel.extend(tasks_done(cluster).values()), log.cancel()))
    parameters = CROWNS | {"TILE_SIZE": 16, "OUTPUT": tmp_path / "a.gpkg"}
    with pytest.raises(QgsProcessingException, match=r"^Cancelled"):
        run("mapcrowns", log, SCHEDULER=cluster.address, **parameters)
    assert sum(tasks_done(cluster).values()) - sum(at_cancel) <= 8
    assert not list(tmp_path.iterdir())


def test_qgis_process_with_the_plugin_under_another_name(run, cluster, tmp_path):
    profile = tmp_path / "profiles/default"
    skipped = shutil.ignore_patterns(".*", "build", "demo", "dist", "tests")
    shutil.copytree(ROOT, profile / "python/plugins/my-crownwise-main", ignore=skipped)
    (profile / "QGIS").mkdir()
    (profile / "QGIS/QGIS3.ini").write_text("[PythonPlugins]\nmy-crownwise-main=true\n")
    libraries = [p for p in sys.path if p.endswith("site-packages")]
    environment = {"QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "PYTHONPATH": ":".join(libraries)}
    parameters = CROWNS | {"SCHEDULER": cluster.address, "OUTPUT": tmp_path / "a.gpkg"}
    command = ["qgis_process", "run", "--json", "crownwise:mapcrowns", "--"]
    command += [f"{name}={value}" for name, value in parameters.items()]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    assert "Workers: 2" in str(json.loads(done.stdout)["log"])
    expected = run("mapcrowns", **CROWNS, OUTPUT=tmp_path / "b.gpkg")
    assert rows(QgsVectorLayer(str(tmp_path / "a.gpkg"))) == contents(expected)


def test_a_raster_that_only_this_computer_has(run, cluster):
    gdal.Translate("/vsimem/mine.tif", "chm.tif")
    layer = QgsProject.instance().addMapLayer(QgsRasterLayer("/vsimem/mine.tif"))
    with pytest.raises(QgsProcessingException, match=r"worker cannot read.*same full.*mine\.tif"):
        run("mapcrowns", **CROWNS | {"INPUT": layer, "SCHEDULER": cluster.address})
    QgsProject.instance().clear()
    gdal.Unlink("/vsimem/mine.tif")


@pytest.mark.parametrize(
    "address", ["127.0.0.1", "tcp://", "http://127.0.0.1:1", "127.0.0.1:99999", "my cluster"]
)
def test_malformed_addresses(run, address):
    with pytest.raises(QgsProcessingException, match="is not the address of a Dask scheduler"):
        run("mapcrowns", SCHEDULER=address, **CROWNS)


@pytest.mark.parametrize("listens", [False, True])
def test_a_port_with_no_scheduler(run, monkeypatch, listens):
    monkeypatch.setattr(connection, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        address = f"127.0.0.1:{port.getsockname()[1]}"
        with pytest.raises(
            QgsProcessingException, match=f"^No Dask scheduler answers at {address}"
        ):
            run("mapcrowns", SCHEDULER=address, **CROWNS)


def test_without_dask_the_message_says_how_to_install_it(run, empty_cluster, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(QgsProcessingException, match=r"pip install.*distributed"):
        run("mapcrowns", SCHEDULER=empty_cluster.address, **CROWNS)


@pytest.mark.parametrize(
    ("missing", "version", "message"),
    [
        (["crownwise"], None, "cannot load Crownwise .*crownwise"),
        (["osgeo"], None, "cannot load Crownwise .*osgeo"),
        ([], "0.9", f"has Crownwise 0.9, and this plugin is {VERSION}"),
    ],
)
def test_unfit_workers(run, empty_cluster, missing, version, message):
    (worker,) = empty_cluster.add_workers(1, *missing, version=version)
    with pytest.raises(QgsProcessingException, match=message):
        run("mapcrowns", SCHEDULER=empty_cluster.address, **CROWNS)
    empty_cluster.end(worker)


def test_no_workers_at_the_start_or_later(run, empty_cluster, log, monkeypatch):
    monkeypatch.setattr(connection, "_FIRST_WORKER_SECONDS", 0.1)
    monkeypatch.setattr(connection, "_NEXT_WORKER_SECONDS", 0.1)
    parameters = CROWNS | {"SCHEDULER": empty_cluster.address}
    with pytest.raises(QgsProcessingException, match="has no workers"):
        run("mapcrowns", **parameters)
    (worker,) = empty_cluster.add_workers(1)
    pending = when_halfway(log, lambda: empty_cluster.end(worker))
    with pytest.raises(QgsProcessingException, match="has no workers"):
        run("mapcrowns", log, **parameters)
    assert not pending


def test_a_scheduler_that_dies_halfway(run, log, tmp_path):
    with Cluster(tmp_path) as doomed:
        doomed.add_workers(1)
        doomed.client.close()
        when_halfway(log, doomed.scheduler.kill)
        with pytest.raises(QgsProcessingException, match="scheduler stopped answering"):
            run("mapcrowns", log, SCHEDULER=doomed.address, **CROWNS)


def test_the_plugin_and_the_package_have_the_version_that_workers_report():
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", "utf-8")
    assert metadata["general"]["version"] == VERSION
    assert f'\nversion = "{VERSION}"\n' in Path(ROOT, "pyproject.toml").read_text()
