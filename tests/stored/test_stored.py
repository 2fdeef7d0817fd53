"""Files that released versions wrote, from simulated scenes. Never write them again.

A folder is named after its format version. A new version gets a folder of its own.
"""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from files import read_raster, write_raster
from qgis.core import QgsProject, QgsVectorLayer

from crownwise.algorithms.io.isols.hierarchy_reader import read_hierarchy
from crownwise.core.crowns.guarded.cut import optimal_cut
from crownwise.core.crowns.published.merging import terminate
from crownwise.gui.results.verdicts import read_review, write_review

STRIPS = np.indices((6, 9))[1] // 3 + 1


@pytest.fixture
def first(tmp_path):
    """A copy, as QGIS leaves files beside those that it opens."""
    return shutil.copytree(Path(__file__).with_name("1"), tmp_path / "1")


def groups(merging, min_isols):
    nodes = merging.crowns(min_isols)
    return sorted((np.flatnonzero(nodes == node) + 1).tolist() for node in set(nodes))


def test_a_guarded_hierarchy_repeats_its_cut(first):
    stored = read_hierarchy(QgsVectorLayer(str(first / "guarded.csv")))
    merging, settings = stored.merging, stored.settings
    assert (settings.method, settings.cost, settings.pixel_size) == ("guarded", 0.18, 0.5)
    assert groups(merging, 2) == [[1], [2, 3, 5, 6], [4], [7], [8], [9], [10], [11]]
    assert np.array_equal(optimal_cut(merging.tree, merging.likeness, 0.18), merging.trimmed)


def test_a_published_hierarchy_repeats_its_cut(first):
    stored = read_hierarchy(QgsVectorLayer(str(first / "published.csv")))
    again = terminate(stored.merging.tree, stored.merging.parameters, stored.settings.termination)
    expected = [[1, 3, 4, 5, 6, 7, 11], [2, 8, 9, 10]]
    assert groups(stored.merging, 2) == groups(again, 2) == expected


@pytest.mark.parametrize(
    ("version", "accepted", "rejected", "expected"),
    [
        (1, [12], [18], {12: True, 18: False}),
        (1, [20], [16], {12: False, 13: False, 16: False}),
        (1, [16], [12, 4], {16: True}),
        (2, [12], [16, 4], {12: True, 16: False, 4: False}),
        (3, [12], '[16], "no_tree": [18]', {12: True, 16: False, 18: 2}),
    ],
)
def test_verdicts_in_a_project(first, version, accepted, rejected, expected):
    """Node 12 is in 13, that in 16, which is a crown, and that in 20."""
    stored, project = read_hierarchy(QgsVectorLayer(str(first / "guarded.csv"))), QgsProject()
    lists = f'{{"accepted": {accepted}, "rejected": {rejected}}}'
    entry = f'{{"version": {version}, "results": {{"r60cd47ff5c48": {lists}}}}}'
    project.writeEntry("crownwise", "review", entry)
    verdicts, rule = read_review(project, stored)
    assert rule is None
    assert {stored.node_ids[node]: said for node, said in verdicts.items()} == expected
    write_review(project, replace(stored, result_id="another"), {}, None)
    assert read_review(project, stored) == (verdicts, None)
    write_review(project, stored, verdicts, None)
    assert read_review(project, stored) == (verdicts, None)


@pytest.mark.parametrize(("version", "values"), [("1", [1, 2, 3]), ("2", [1, 3, 4])])
def test_a_classifier_of_two_stages(run, tmp_path, version, values):
    grass, soil, tree = (138, 152, 84), (172, 140, 104), (74, 116, 52)
    image = write_raster(tmp_path / "rgb.tif", np.uint8([grass, soil, tree]).T[:, STRIPS - 1])
    saved = Path(__file__).with_name(version) / "classifier.json"
    result = run("classifypixels", INPUT=image, CLASSIFIER=saved)
    assert np.array_equal(read_raster(result["OUTPUT"]), np.take(values, STRIPS - 1))
    assert f"Value {values[2]}: tree" in result.log.infos


def test_class_names_in_a_raster(run, first):
    for wanted, middle in (({}, 7.5), ({"TARGET_CLASS": "soil"}, 4.5)):
        (cluster,) = run("clusterpixels", INPUT=first / "classes.tif", **wanted).features()
        assert cluster.geometry().centroid().asPoint().x() % 100 == middle


@pytest.mark.parametrize("version", ["1", "2"])
def test_a_radar_hierarchy(run, tmp_path, version):
    stored = shutil.copy(Path(__file__).with_name(version) / "radar.tif", tmp_path)
    result = run("polsarcut", INPUT=stored, CLUSTERS=3)
    assert np.array_equal(read_raster(result["OUTPUT"]), STRIPS)
    assert run("polsarcut", INPUT=stored, CLUSTERS=8)["COUNT"] == 8
