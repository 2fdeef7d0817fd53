"""The ranking, the connective areas and the report of `mergeisols`, and its limits."""

import base64
import re
from functools import partial
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from literal_merging import random_isols
from qgis.core import QgsProcessingException
from qgis.PyQt.QtGui import QColor, QImage
from shapely.geometry import box
from shapely.ops import unary_union

from crownwise.algorithms.io.rasters.scene import RasterScene

LINKS = "OUTPUT_LINKS"
LAYERS = dict.fromkeys((LINKS, "OUTPUT_CANDIDATES", "OUTPUT_HIERARCHY"), "TEMPORARY_OUTPUT")


@pytest.fixture
def merge(run, tmp_path):
    path = write_raster(tmp_path / "a&b.tif", random_isols(1, (70, 80), 90).astype(np.int32), 0.5)
    return partial(run, "mergeisols", LABELS=path, METHOD=1, MIN_ISOLS=2, **LAYERS)


def test_either_score_ranks_the_same_candidates(merge):
    orders = []
    for option, field in enumerate(("score", "sum_score")):
        column = partial(merge(RANK_BY=option).column, name="OUTPUT_CANDIDATES")
        assert column(field) == pytest.approx(sorted(column(field)))
        assert column("rank") == list(range(1, len(column(field)) + 1))
        orders.append(column("node_id"))
    assert orders[0] != orders[1]
    assert sorted(orders[0]) == sorted(orders[1])


def test_a_connective_area_on_paper(merge, tmp_path):
    """Two bars of 1 × 3 pixels, 2 apart, have 3 level links and no diagonal one."""
    x, y = ORIGIN
    bars = [box(x + left, y, x + left + 1, y + 3) for left in (0, 3)]
    path = write_layer(tmp_path / "bars.gpkg", bars, isol_id=[70, 30])
    (link,) = merge(LABELS=None, INPUT=path, PIXEL_SIZE=1).features(LINKS)
    assert shapes([link])[0].equals(box(x + 1, y, x + 3, y + 3))
    assert link.attributes() == [70, 30, 3, 1, 3, 6, 6]


@pytest.mark.parametrize("settings", [{}, {"MAX_LINK": 2}, {"METHOD": 0}])
def test_the_areas_of_a_merge_unite_to_its_a_merge(merge, settings, monkeypatch):
    monkeypatch.setattr(import_module("crownwise.core.crowns.published.link_shapes"), "_BLOCK", 20)
    result = merge(**settings)
    links = result.features(LINKS)
    areas = shapes(links)
    assert len({(f["isol_a"], f["isol_b"]) for f in links}) == len(links)
    assert all(area.is_valid for area in areas)
    assert [area.area for area in areas] == pytest.approx([f["area_m2"] for f in links])
    for node in result.features("OUTPUT_HIERARCHY"):
        own = [area for area, f in zip(areas, links) if f["node_id"] == node["node_id"]]
        assert unary_union(own).area == pytest.approx(node["a_merge"] / 4)


@pytest.mark.parametrize("with_image", [True, False])
def test_the_report_shows_the_candidates_in_order_over_the_image(merge, tmp_path, with_image):
    red = np.stack([np.indices((70, 80)).sum(axis=0) % 20 + level for level in (200, 40, 10)])
    image = write_raster(tmp_path / "rgb.tif", red.astype(np.uint8), 0.5) if with_image else None
    result = merge(SURFACE=image, RANK_BY=1, OUTPUT_REPORT=tmp_path / "a.html")
    page = Path(result["OUTPUT_REPORT"]).read_text("utf-8")
    assert "a&amp;b.tif" in page
    crowns = [int(crown) for crown in re.findall(r"\d\. Crown (\d+)", page)]
    assert crowns == result.column("crown_id", "OUTPUT_CANDIDATES")[:24]
    pictures = re.findall(r'base64,([^"]+)', page)
    assert len(pictures) == len(crowns) > 3
    picture = QImage.fromData(base64.b64decode(pictures[0]))
    colours = [QColor(picture.pixel(x, y)) for x in range(0, 240, 3) for y in range(0, 240, 3)]
    assert "#ffe14d" in {colour.name() for colour in colours}
    assert (np.mean([c.red() > 2 * c.green() for c in colours]) > 0.3) == with_image


@pytest.mark.parametrize("values", [[[0, 0]], [[1, 0, 2]]])
def test_a_report_with_no_candidates(merge, tmp_path, values):
    path = write_raster(tmp_path / "few.tif", np.int32(values))
    merge(LABELS=path, MIN_ISOLS=7, OUTPUT_REPORT=tmp_path / "a.html")
    assert "none were merged" in (tmp_path / "a.html").read_text("utf-8")


def test_the_longest_link_changes_no_guarded_merge_and_says_so(merge):
    plain, limited = (merge(METHOD=0, CROWN_DIAMETER=8, MAX_LINK=link) for link in (0, 0.1))
    assert plain.column("n_isols") == limited.column("n_isols")
    assert max(limited.column("n_isols")) > 1
    assert not limited.features(LINKS)
    (warning,) = set(limited.log.warnings) - set(plain.log.warnings)
    assert "changes no merge" in warning


@pytest.mark.parametrize(
    ("kind", "settings", "words", "most_reads"),
    [
        ("many", {"METHOD": 0}, "at least 2,... ISOLs", 40),
        ("many", {"MAX_LINK": 2}, "at least 10,... ISOLs", 180),
        ("repeated", {"METHOD": 0}, "far apart", 200),
        ("mask", {"METHOD": 0}, "far apart", 200),
        ("empty", {}, "Set the longest link", 0),
    ],
)
def test_a_raster_past_a_limit_is_refused_before_it_is_all_read(
    merge, tmp_path, monkeypatch, kind, settings, words, most_reads
):
    """It has 1,024 tiles, and the limit is about a thousandth of the usual one."""
    y, x = np.indices((1024, 1024), np.int32) // 4
    many = y * 256 + x + 1
    ids = {"many": many, "repeated": y % 8 * 8 + x % 8 + 1, "mask": x % 2, "empty": 0 * x}[kind]
    path, reads, read = write_raster(tmp_path / "big.tif", ids), [], RasterScene.read
    monkeypatch.setenv("CROWNWISE_MEMORY_GB", "0.0042")
    monkeypatch.setattr(RasterScene, "read", lambda *given: reads.append(1) or read(*given))
    with pytest.raises(QgsProcessingException, match=words):
        merge(LABELS=path, TILE_SIZE=32, THREADS=1, **settings)
    assert len(reads) <= most_reads
