from functools import partial
from itertools import combinations

import numpy as np
import pytest
from files import ORIGIN, shapes, write_layer, write_raster
from literal_merging import Reference, random_isols
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from shapely.affinity import affine_transform, translate
from shapely.geometry import MultiPolygon, Point, Polygon, box
from shapely.ops import unary_union

from crownwise.core.crowns.outlines import drawing
from crownwise.core.geometry.tracing import trace_outlines

LAYERS = "OUTPUT", "OUTPUT_CANDIDATES", "OUTPUT_ISOLS", "OUTPUT_HIERARCHY"
NORTH_UP = (ORIGIN[0], 0.5, 0, ORIGIN[1], 0, -0.5)
# With a threshold that no count reaches, all that is linked becomes one crown.
MERGE_ALL = {"THRESHOLD": 10_000, "MIN_ISOLS": 2}


@pytest.fixture
def merge(run):
    return partial(run, "mergeisols", METHOD=1, **dict.fromkeys(LAYERS, "TEMPORARY_OUTPUT"))


@pytest.fixture
def labels():
    return random_isols(1).astype(np.int32)


def polygons_of(labels, transform=NORTH_UP):
    x, a, b, y, d, e = transform
    outlines = trace_outlines(labels)
    polygons = [affine_transform(shape, [a, b, d, e, x, y]) for shape in outlines.geometries()]
    return polygons, outlines.labels.tolist()


def placed(*polygons):
    return [polygon and translate(polygon, *ORIGIN) for polygon in polygons]


def tree_of(result):
    fields = "parent_id", "a_merge", "a_cumul", "n_pix", "n_edge", "breaks", "trimmed"
    return [[row[field] or 0 for field in fields] for row in result.features("OUTPUT_HIERARCHY")]


def check_sound(result):
    """Crowns are valid and apart, hold their ISOLs, and agree with every count."""
    crowns, isols = shapes(result.features()), shapes(result.features("OUTPUT_ISOLS"))
    crown_ids = result.column("crown_id", "OUTPUT_ISOLS")
    assert result.column("crown_id") == list(range(1, result["TREE_COUNT"] + 1))
    assert result.column("n_isols") == np.bincount(crown_ids)[1:].tolist()
    assert len(set(result.column("isol_id", "OUTPUT_ISOLS"))) == len(isols)
    assert all(crown.is_valid and crown.area > 0 for crown in crowns)
    assert all(a.intersection(b).area < 1e-5 for a, b in combinations(crowns, 2))
    assert unary_union(isols).difference(unary_union(crowns)).area < 1e-5
    assert all(isol.intersects(crowns[crown - 1]) for isol, crown in zip(isols, crown_ids))
    assert result.column("area_m2") == pytest.approx([crown.area for crown in crowns])


@pytest.mark.parametrize(
    ("seed", "options", "rule"),
    [
        (0, {}, {}),
        (1, {"PARAMETER": 1}, {"parameter": "lw_ratio", "denominator": "a_cumul"}),
        (
            2,
            {"PARAMETER": 4, "DENOMINATOR": 3, "EQUATION": 1, "SIGNIFICANCE": 50},
            {"parameter": "n_edge", "denominator": "n_pix", "equation": 3, "percent": 50},
        ),
    ],
)
def test_outputs_equal_the_literal_reference(merge, tmp_path, seed, options, rule):
    labels = random_isols(seed).astype(np.int32)
    result = merge(LABELS=write_raster(tmp_path / "é l.tif", labels, 0.5), MIN_ISOLS=2, **options)
    check_sound(result)
    reference = Reference(labels)
    breaks, trimmed, groups = reference.terminate(**rule)
    assert result.column("breaks", "OUTPUT_HIERARCHY") == breaks
    assert np.flatnonzero(result.column("trimmed", "OUTPUT_HIERARCHY")).tolist() == trimmed
    for isol in result.features("OUTPUT_ISOLS"):
        assert isol["isol_id"] == reference.ids[isol["node_id"] - 1]
        assert result.column("node_id")[isol["crown_id"] - 1] - 1 == groups[isol["node_id"] - 1]

    candidates = result.features("OUTPUT_CANDIDATES")
    assert {c["node_id"] - 1 for c in candidates} == {g for g in groups if groups.count(g) > 1}
    assert [c["rank"] for c in candidates] == list(range(1, len(candidates) + 1))
    assert (np.diff([c["score"] for c in candidates]) > -1e-12).all()
    for candidate in candidates:
        d = reference.distances(candidate["node_id"] - 1) * 0.5
        measured = [candidate[field] for field in ("mad", "max_ad", "score", "sum_score")]
        assert measured == pytest.approx([d.mean(), d.max(), d.mean() / d.max(), d.sum() / d.max()])


@pytest.mark.parametrize(
    ("crs", "transform"),
    [
        ("EPSG:32610", NORTH_UP),
        ("EPSG:32610", (ORIGIN[0], 0.48, 0.14, ORIGIN[1], 0.14, -0.48)),
        ("EPSG:2227", (6e6, 1.640417, 0, 2e6, 0, -1.640417)),
        ("EPSG:3857", (1e6, 0.998, 0, 8.4e6, 0, -0.998)),
        ("EPSG:4326", (10, 8.96e-6, 0, 60, 0, -4.488e-6)),
        (None, (0, 0.5, 0, 0, 0, -0.5)),
    ],
)
def test_polygons_give_what_their_raster_gives(merge, tmp_path, labels, crs, transform):
    polygons, ids = polygons_of(labels, transform)
    layer = write_layer(tmp_path / "isols.gpkg", polygons, crs, isol_id=ids)
    raster = write_raster(tmp_path / "labels.tif", labels, crs=crs, transform=transform)
    clean = merge(LABELS=write_raster(tmp_path / "clean.tif", labels, 0.5), MAX_LINK=2.2)
    for source in ({"INPUT": layer}, {"LABELS": raster}, {"INPUT": layer, "SURFACE": raster}):
        result = merge(**source, MAX_LINK=2.2)
        assert tree_of(result) == tree_of(clean)
        assert result.column("area_m2") == pytest.approx(clean.column("area_m2"), rel=0.005)
        assert sorted(result.column("isol_id", "OUTPUT_ISOLS")) == ids
        assert "LABELS" in source or any("Pixel size" in line for line in result.log.infos)


def test_nodata_huge_ids_and_south_up_read_as_the_clean_file(merge, tmp_path, labels):
    expected = tree_of(merge(LABELS=write_raster(tmp_path / "clean.tif", labels)))
    for nodata in (np.nan, -9999, -1):
        values = np.where(labels, labels + 2.0**40, nodata)[::-1]
        path = write_raster(tmp_path / f"{nodata}.tif", values, transform=(5e5, 1, 0, 5e6, 0, 1))
        result = merge(LABELS=path)
        assert tree_of(result) == expected
        assert min(result.column("isol_id", "OUTPUT_ISOLS")) == 2**40 + int(
            labels[labels > 0].min()
        )


def test_tiles_threads_and_blocks_change_nothing(merge, tmp_path, monkeypatch):
    path = write_raster(tmp_path / "l.tif", random_isols(5, (70, 90), 150).astype(np.int32))

    def everything(**options):
        result = merge(LABELS=path, MAX_LINK=4, MIN_ISOLS=3, **options)
        return [
            [(f.attributes(), f.geometry().asWkt()) for f in result.features(n)] for n in LAYERS
        ]

    whole = everything(THREADS=1)
    assert everything(TILE_SIZE=16, THREADS=2) == whole
    monkeypatch.setattr(drawing, "_BLOCK", 16)
    for layer, expected in zip(everything(), whole):
        assert sorted(wkt for _, wkt in layer) == sorted(wkt for _, wkt in expected)


def test_a_broken_crown_comes_out_whole(merge, tmp_path):
    pieces = np.kron(np.arange(1, 10).reshape(3, 3), np.pad(np.ones((4, 4), int), 1))
    result = merge(LABELS=write_raster(tmp_path / "l.tif", pieces.astype(np.uint8)), **MERGE_ALL)
    (crown,) = shapes(result.features())
    assert crown.equals(translate(box(1, -17, 17, -1), *ORIGIN))
    assert [isol.area for isol in shapes(result.features("OUTPUT_ISOLS"))] == [16] * 9


def test_smooth_polygons_keep_their_shapes_and_are_joined(merge, tmp_path):
    discs = placed(*(Point(x, y).buffer(2) for x in (0, 4.3, 8.35) for y in (0, 4.6)))
    result = merge(INPUT=write_layer(tmp_path / "discs.gpkg", discs), **MERGE_ALL)
    check_sound(result)
    ((crown,),) = (shape.geoms for shape in shapes(result.features()))
    assert not crown.interiors
    for kept, disc in zip(shapes(result.features("OUTPUT_ISOLS")), discs):
        assert kept.symmetric_difference(disc).area < 1e-6


@pytest.mark.parametrize("seed", range(3))
def test_overlapping_smooth_polygons_give_crowns_that_do_not(merge, tmp_path, seed):
    circles = np.random.default_rng(seed).random((40, 3)) * [30, 30, 3]
    discs = placed(*(Point(x, y).buffer(radius + 0.05, 4) for x, y, radius in circles))
    check_sound(merge(INPUT=write_layer(tmp_path / "discs.gpkg", discs), MIN_ISOLS=2))


@pytest.mark.parametrize("speck", [box(30, 0, 31, 1), box(30.2, 0.2, 30.21, 0.21)])
def test_no_untidy_feature_is_silently_lost(merge, tmp_path, speck):
    polygons = placed(
        box(0, 0, 5, 5),
        box(0, 0, 5, 5),
        box(4, 3, 10, 8),
        box(6, 5, 8, 7),
        MultiPolygon([box(12, 0, 15, 4), box(20, 0, 23, 4)]),
        Polygon([(0, 10), (4, 10), (4, 18), (8, 18), (8, 14), (0, 14)]),
        speck,
        None,
    )
    ids, notes = [0, 7, 7, None, 2**60, 3, 4, 5], list("abcdefgh")
    result = merge(INPUT=write_layer(tmp_path / "u.gpkg", polygons, isol_id=ids, note=notes))
    check_sound(result)
    assert result.column("note", "OUTPUT_ISOLS") == notes[:7]
    assert result.column("in_isol_id", "OUTPUT_ISOLS")[4] == 2**60
    assert result["TREE_COUNT"] == 6
    for words in ("repaired", "no geometry", "numbered anew", "cover wholly"):
        assert any(words in warning for warning in result.log.warnings)


def test_selected_features_only(merge, tmp_path, labels):
    layer = QgsVectorLayer(write_layer(tmp_path / "isols.gpkg", polygons_of(labels)[0]))
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds([1, 2, 3])
    result = merge(INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True))
    QgsProject.instance().removeMapLayer(layer)
    assert result["TREE_COUNT"] == 3


def test_the_patches_of_a_mask_are_its_isols(merge, tmp_path):
    mask = np.tile(np.pad(np.full((3, 3), 255, np.uint8), 1), (2, 2))
    assert merge(LABELS=write_raster(tmp_path / "mask.tif", mask))["TREE_COUNT"] == 4


@pytest.mark.parametrize(
    ("values", "count", "warning"),
    [
        ([[0, 0]], 0, "no ISOLs"),
        ([[np.nan, np.nan]], 0, "no ISOLs"),
        ([[0, 3]], 1, ""),
        ([[1, 0, 0], [0, 0, 2]], 2, "No two ISOLs are linked"),
    ],
)
def test_next_to_nothing_gives_sound_outputs(merge, tmp_path, values, count, warning):
    values = np.array(values, np.float32)
    polygons, _ = polygons_of(np.nan_to_num(values).astype(int))
    for source in (
        {"LABELS": write_raster(tmp_path / "l.tif", values)},
        {"INPUT": write_layer(tmp_path / "l.gpkg", polygons), "PIXEL_SIZE": 0.5},
    ):
        result = merge(**source)
        assert [len(result.features(name)) for name in LAYERS] == [count, 0, count, count]
        assert "sum_score" in result.layer("OUTPUT_CANDIDATES").fields().names()
        assert warning in " ".join(result.log.warnings)


def test_bad_input_is_named(merge, tmp_path, labels, monkeypatch):
    good = write_raster(tmp_path / "l.tif", labels)
    points = write_layer(tmp_path / "p.gpkg", [Point(*ORIGIN)])
    for options, words in [
        ({}, "either"),
        ({"LABELS": good, "INPUT": points}, "not both"),
        ({"INPUT": points}, "holds points, but polygons are needed"),
        ({"LABELS": write_raster(tmp_path / "chm.tif", labels / 7)}, "chm.tif.*not ids"),
        ({"LABELS": write_raster(tmp_path / "rgb.tif", [labels] * 3)}, "3 bands"),
        ({"LABELS": good, "DENOMINATOR": 1}, "A_merge cannot be divided by A_merge"),
        ({"LABELS": good, "PARAMETER": 1, "DENOMINATOR": 3}, "cannot be divided by N_pix"),
        ({"LABELS": good, "OUTPUT": f"{good}/crowns.gpkg"}, "cannot be written"),
    ]:
        with pytest.raises(QgsProcessingException, match=words):
            merge(**options)
    monkeypatch.setenv("CROWNWISE_MEMORY_GB", "0.00001")
    with pytest.raises(QgsProcessingException, match="MAX_LINK"):
        merge(LABELS=good)


def test_progress_rises_and_cancelling_leaves_no_output(merge, tmp_path, labels, log):
    seen, path = [], write_raster(tmp_path / "l.tif", labels)
    log.progressChanged.connect(lambda done: (seen.append(done), done > 60 and log.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        merge(log=log, LABELS=path, OUTPUT=tmp_path / "out" / "crowns.gpkg")
    assert len(seen) > 8
    assert seen == sorted(seen)
    assert not list((tmp_path / "out").iterdir())
