from dataclasses import replace

import numpy as np
import pytest
from files import write_raster
from literal_merging import random_isols
from qgis.core import QgsVectorLayer

from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.isols.hierarchy_reader import is_hierarchy, read_hierarchy, result_of
from crownwise.algorithms.io.isols.hierarchy_table import FIELDS, HierarchyWriter, Settings
from crownwise.algorithms.io.writing.layer_sink import NO_GEOMETRY, file_sink
from crownwise.core import CrownwiseError
from crownwise.core.crowns import ArrayIsols, Termination, link_isols, merge_published
from crownwise.core.crowns.published.merging import terminate


@pytest.fixture
def merge(run, tmp_path):
    path = write_raster(tmp_path / "labels.tif", random_isols(1).astype(np.int32), 0.5)

    def merged(table="TEMPORARY_OUTPUT", isols="TEMPORARY_OUTPUT", **options):
        layers = {"OUTPUT_HIERARCHY": table, "OUTPUT_ISOLS": isols}
        return run("mergeisols", LABELS=path, METHOD=1, **layers, **options)

    return merged


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv"])
def test_a_stored_table_repeats_its_cut_and_finds_its_isols(merge, tmp_path, suffix):
    options = {"PARAMETER": 1, "SIGNIFICANCE": 40, "MIN_ISOLS": 3}
    result = merge(tmp_path / f"tree.{suffix}", tmp_path / f"isols.{suffix}", **options)
    table, isols = result.layer("OUTPUT_HIERARCHY"), result.layer("OUTPUT_ISOLS")
    stored = read_hierarchy(table)
    termination = Termination("lw_ratio", "a_cumul", 4, 0.4)
    assert stored.settings == Settings("published", termination, 3, 0.5)
    assert (is_hierarchy(table), is_hierarchy(isols)) == (True, False)
    assert stored.result_id == result_of(isols) == result_of(merge(**options).layer("OUTPUT_ISOLS"))
    assert stored.result_id != result_of(merge().layer("OUTPUT_ISOLS"))

    again = terminate(stored.merging.tree, stored.merging.parameters, termination)
    assert again.breaks.tolist() == stored.merging.breaks.tolist()
    assert again.trimmed.tolist() == stored.merging.trimmed.tolist()
    nodes, crowns = (
        np.array(result.column(f, "OUTPUT_ISOLS"), int) for f in ("node_id", "crown_id")
    )
    expected = np.array(result.column("node_id"))[crowns - 1]
    assert stored.node_ids[again.crowns(3)[stored.leaves(nodes)]].tolist() == expected.tolist()


def test_trees_added_one_after_another_read_as_one_forest(qgis_app, tmp_path):
    trees = [merge_published(link_isols(ArrayIsols(random_isols(seed)))[1]) for seed in (1, 2)]
    trees[1] = replace(trees[1], contrast=np.zeros(len(trees[1].tree)))
    sink = file_sink(tmp_path / "tree.gpkg", FIELDS, NO_GEOMETRY, Frame())
    settings = Settings("guarded", Termination(equation=3, threshold=2), 2, 1.0)
    writer = HierarchyWriter(sink, "r1", settings)
    ids = [writer.add(merging) for merging in trees]
    sink.close()

    stored = read_hierarchy(QgsVectorLayer(str(tmp_path / "tree.gpkg")))
    tree = stored.merging.tree
    for merging, node_ids in zip(trees, ids):
        for leaf in range(merging.tree.n_leaves):
            path = tree.path(stored.leaves(node_ids[[leaf]])[0])
            assert stored.node_ids[path].tolist() == node_ids[merging.tree.path(leaf)].tolist()
    assert (stored.merging.contrast == 0).sum() == len(ids[1])
    assert stored.merging.likeness is None


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("version", 2, "format 2"),
        ("parent_id", 10**6, "lost its parent"),
        ("node_id", 2, "repeated"),
        ("result_id", "other", "several results"),
        ("a_merge", None, "cannot be read"),
        ("parameter", "height", "cannot be read"),
    ],
)
def test_a_damaged_or_newer_table_gets_a_message(merge, field, value, words):
    result = merge()
    table = result.layer("OUTPUT_HIERARCHY")
    table.dataProvider().changeAttributeValues({1: {table.fields().lookupField(field): value}})
    with pytest.raises(CrownwiseError, match=words):
        read_hierarchy(table)


def test_another_layer_is_not_taken_for_a_table(merge):
    result = merge()
    with pytest.raises(CrownwiseError, match="lacks the fields parent_id"):
        read_hierarchy(result.layer("OUTPUT_ISOLS"))
