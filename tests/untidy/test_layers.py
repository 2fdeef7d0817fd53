"""Polygons, points and stem maps as analysts bring them, in every algorithm that reads some."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsProject, QgsVectorLayer
from shapely.affinity import translate
from shapely.geometry import (
    GeometryCollection,
    LineString,
    MultiPoint,
    MultiPolygon,
    Point,
    Polygon,
    box,
)
from shapely.ops import unary_union
from untidy.jobs import JOBS, changed, each_case, each_job, perform, reaching, refusal
from untidy.site import Cloud, Layer, Site, Spreadsheet, clean_inputs

POLYGONS = "area", "stands", "examples", "samples", "isols", "clusters", "crowns"
LAYERS = *POLYGONS, "stems"
# One layer of zones can serve a batch of images, so it need not lie on each.
ZONES = "stands", "counttrees"


def each_input(*names):
    return pytest.mark.parametrize(("name", "job"), [(n, j) for n in names for j in reaching(n)])


def with_spike(layer):
    """The first polygon's outline runs out and back along one line, which adds no area."""
    first = getattr(layer.shapes[0], "geoms", layer.shapes)[0]
    (x, y), *rest = first.exterior.coords
    spiked = Polygon([(x, y), (x - 0.25, y + 0.25), (x, y), *rest])
    return replace(layer, shapes=[spiked, *layer.shapes[1:]]).plus(None, Polygon())


@each_job(*POLYGONS)
def test_invalid_polygons_are_repaired_and_empty_ones_reported(outcome, job):
    found = outcome(job, "invalid", changed(with_spike, *POLYGONS))
    found.assert_same(outcome(job))
    assert "repaired (features 1)" in found.warnings
    assert "no geometry were left out" in found.warnings


def multipart(layer):
    """One feature for each class."""
    kinds = np.array(layer.columns.get("kind", [""] * len(layer.shapes)))
    groups = {k: [s for s, own in zip(layer.shapes, kinds) if own == k] for k in kinds.tolist()}
    return Layer([unary_union(group) for group in groups.values()], {"kind": list(groups)})


def overlapping_areas():
    return {"area": Layer([box(4, -44, 30, -4), box(20, -44, 44, -4), box(9, -19, 19, -9)])}


def in_pairs(layer):
    return Layer([MultiPoint(pair) for pair in zip(layer.shapes[::2], layer.shapes[1::2])])


SAME_THINGS = {
    "Z and M": changed(lambda layer: replace(layer, saved_as=(".gpkg", "-dim", "XYZM")), *LAYERS),
    "Shapefile": changed(lambda layer: replace(layer, saved_as=(".shp",)), *LAYERS),
    "overlapping": overlapping_areas,
    "overlapping parts": lambda: {
        "area": Layer([MultiPolygon(overlapping_areas()["area"].shapes)])
    },
    "collections": lambda: {
        "area": Layer([GeometryCollection([box(4, -44, 44, -4), Point(1, -1)])])
    },
    "multipoints": changed(in_pairs, "stems"),
}


@each_case(SAME_THINGS)
def test_other_forms_of_the_same_features(outcome, fault, job):
    outcome(job, fault, SAME_THINGS[fault]).assert_same(outcome(job))


@each_job("samples", "examples")
def test_each_part_of_a_dissolved_layer_is_a_sample(outcome, job):
    found = outcome(job, "dissolved", changed(multipart, "samples", "examples"))
    found.assert_alike(outcome(job), share=0.99)


def with_unselected(layer):
    decoys = (translate(shape, 3.5, -3.5) for shape in layer.shapes)
    return replace(layer.plus(*decoys), selected=len(layer.shapes))


@each_job(*LAYERS)
def test_selected_features_only(outcome, run, tmp_path, job):
    site = Site(tmp_path, **changed(with_unselected, *LAYERS)())
    try:
        perform(job, site, run).assert_same(outcome(job))
    finally:
        QgsProject.instance().clear()


HOLE = box(16, -32, 24, -16)


@each_job("area", "stands")
def test_nothing_is_found_in_a_hole(outcome, job):
    def holed(layer):
        return replace(layer, shapes=[shape.difference(HOLE) for shape in layer.shapes])

    found = outcome(job, "holed stands", changed(holed, "area", "stands"))
    if job == "areamodel":  # Its map covers the raster, and its figures the stands.
        areas = found.tables["OUTPUT_STANDS"].columns["data_ha"]
        assert areas == pytest.approx([(31 * 48 - 128) / 1e4, 17 * 48 / 1e4])
        return
    if "OUTPUT" in found.images:
        assert np.isnan(found.images["OUTPUT"]).sum() == 96**2 - 80**2 + 16 * 32
        return
    if job == "counttrees":
        zones = found.tables["OUTPUT_ZONES"].columns
        assert (zones["n_trees"], zones["area_m2"]) == ([22, 12], [31 * 48 - 128, 17 * 48])
        return
    if job == "comparecrowns":
        outside = sum(not HOLE.contains(Point(xy)) for xy in found.tables["OUTPUT"].places)
        stands = found.tables["OUTPUT_STANDS"].columns
        assert sum(stands["n_before"] + stands["n_new"]) == outside < len(found.tables["OUTPUT"])
        return
    if job == "inventory":  # Its trees are given, and those in the hole are in no stand.
        trees, stands = found.tables["OUTPUT"], found.tables["OUTPUT_STANDS"].columns
        outside = [stand is None for stand in trees.columns["stand_id"]]
        assert outside == [HOLE.contains(Point(xy)) for xy in trees.places] and any(outside)
        assert stands["data_ha"] == pytest.approx([(31 * 48 - 128) / 1e4, 17 * 48 / 1e4])
        return
    points = "OUTPUT_POINTS" if job.endswith("clusters") else "OUTPUT"
    before, after = (o.tables[points] for o in (outcome(job), found))
    inside = [HOLE.buffer(-1).contains(Point(xy)) for xy in after.places]
    assert any(HOLE.buffer(-1).contains(Point(xy)) for xy in before.places)
    assert not np.any(np.logical_and(inside, after.columns.get("feature", True)))


@each_input(*LAYERS)
def test_a_layer_with_no_features_is_named(outcome, name, job):
    def emptied(layer):
        return Layer([], {field: [] for field in layer.columns})

    case = job, f"no {name}", changed(emptied, name)
    if JOBS[job].get("INPUT") == f"@{name}":
        found = outcome(*case)
        assert name in found.warnings
        field, left = ("change", "new") if job == "comparecrowns" else ("status", "missed")
        assert found.is_empty or set(found.tables["OUTPUT"].columns[field]) == {left}
    elif name == "examples" or (name, job) == ZONES:
        assert name in outcome(*case).warnings
    else:
        assert name in refusal(outcome, *case)


def reshaped(change, name):
    return changed(lambda layer: replace(layer, shapes=list(map(change, layer.shapes))), name)


@each_input(*POLYGONS)
def test_lines_in_place_of_polygons(outcome, name, job):
    def as_line(shape):
        """A sample is a stroke across its middle, and anything else is an outline."""
        corners = np.reshape(shape.bounds, (2, 2))
        return (
            LineString((corners + corners.mean(axis=0)) / 2)
            if name == "samples"
            else shape.boundary
        )

    case = job, f"{name} as lines", reshaped(as_line, name)
    if name in ("examples", "samples"):
        outcome(*case).assert_alike(outcome(job), share=0.95)
    else:
        assert f"{name} holds lines, but polygons are needed" in refusal(outcome, *case)


@each_input("area", "stands", "examples", "clusters")
def test_points_in_place_of_polygons_are_named(outcome, name, job):
    case = job, f"{name} as points", reshaped(lambda shape: shape.centroid, name)
    assert f"{name} holds points, but polygons are needed" in refusal(outcome, *case)


@each_input("area", "stands", "examples", "samples")
def test_a_layer_that_lies_elsewhere_points_to_the_crs(outcome, name, job):
    case = job, f"{name} elsewhere", reshaped(lambda shape: translate(shape, 9000), name)
    warns = (name, job) == ZONES or job == "classifyclusters"
    assert "CRS" in (outcome(*case).warnings if warns else refusal(outcome, *case))


@pytest.mark.parametrize("job", ["mergeisols polygons", "mergeisols published"])
@pytest.mark.parametrize("first_ids", [(0, 2), (None, 2), (2, 2)], ids=str)
def test_isols_with_unusable_ids_are_numbered_anew(outcome, first_ids, job):
    def renumbered(layer):
        return replace(layer, columns={"isol_id": [*first_ids, *layer.columns["isol_id"][2:]]})

    found = outcome(job, first_ids, changed(renumbered, "isols"))
    found.assert_same(outcome(job))
    assert found.tables["OUTPUT_ISOLS"].columns["in_isol_id"][:2] == list(first_ids)
    assert "numbered anew" in found.warnings


@pytest.mark.parametrize("job", ["mergeisols polygons", "mergeisols published"])
def test_a_sliver_along_the_side_of_a_pixel_is_kept(outcome, job):
    sliver = changed(lambda layer: layer.plus(box(-2, -3, -1.999999, -2)), "isols")
    found = outcome(job, "sliver", sliver)
    crowns, clean = found.tables["OUTPUT"], outcome(job).tables["OUTPUT"]
    assert sum(crowns.columns["n_isols"]) == sum(clean.columns["n_isols"]) + 1
    assert crowns.areas[crowns.areas < 0.001] == pytest.approx([1e-6], rel=0.01)
    assert "too small to measure" in found.warnings


@each_job("stands")
@pytest.mark.parametrize("names", [(0, 0), (None, "b")], ids=str)
def test_stands_with_missing_or_repeated_names_stay_apart(outcome, names, job):
    named = changed(lambda layer: replace(layer, columns={"name": names}), "stands")
    table = "OUTPUT_STANDS" if job in ("areamodel", "comparecrowns") else "OUTPUT"
    ours, theirs = (o.tables[table].columns for o in (outcome(job, names, named), outcome(job)))
    field = "zone_id" if job == "counttrees" else "stand_id"
    assert ours[field] == theirs[field]


def points_at(xy):
    return {"stems": Layer([Point(x, -y) for x, y in xy])}


def test_stems_in_one_place_count_once_in_clusters_and_match_once(outcome):
    twice = changed(lambda layer: layer.plus(*layer.shapes), "stems")
    clusters = outcome("pointclusters", "twice", twice)
    clusters.assert_alike(outcome("pointclusters"), share=0.999)
    assert "count only once" in clusters.warnings
    scores = outcome("assess stems", "twice", twice)
    assert scores.numbers["PRECISION"] >= outcome("assess stems").numbers["PRECISION"]
    assert scores.numbers["RECALL"] <= outcome("assess stems").numbers["RECALL"]


def test_an_even_grid_has_no_cluster(outcome):
    grid = partial(points_at, np.argwhere(np.ones((10, 10))) * 4.0 + 6)
    assert outcome("pointclusters", "grid", grid).is_empty


def test_collinear_points_cluster_where_they_crowd(outcome):
    along = [*np.arange(8.0, 20, 4), *np.arange(20, 24.1, 0.25), *np.arange(28.0, 42, 4)]
    found = outcome("pointclusters", "line", partial(points_at, [(x, 24) for x in along]))
    assert found.tables["OUTPUT"].places.tolist() == [pytest.approx([22, -24], abs=0.1)]


@pytest.mark.parametrize("count", [1, 2])
def test_fewer_than_three_stems(outcome, count):
    few = partial(points_at, [(9, 9), (30, 30)][:count])
    assert "at least three distinct points" in refusal(outcome, "pointclusters", count, few)
    held = [
        c.intersects(stem)
        for c in clean_inputs()["crowns"].shapes
        for stem in few()["stems"].shapes
    ]
    assert outcome("assess stems", count, few).numbers["RECALL"] == min(sum(held) / count, 1)


CLOUDS = {
    "one point": [(9.5, 9.5)],
    "two points": [(9.5, 9.5), (30.5, 30.5)],
    "in one place": [(9.5, 9.5)] * 9,
    "collinear": [(x + 0.5, 9.5) for x in range(9, 30)],
    "gridded": np.argwhere(np.ones((20, 20))) + 0.5,
}


@pytest.mark.parametrize("name", CLOUDS)
def test_clouds_that_no_triangulation_could_use(outcome, name):
    """Each place has a ground return, and one 15 m above it."""
    x, y = np.repeat(CLOUDS[name], 2, axis=0).T
    is_top = np.arange(len(x)) % 2
    cloud = Cloud(np.array([x, -y, 640 + 0.05 * x + 15 * is_top]), 2 - is_top)
    heights = outcome("canopyheight", name, lambda: {"cloud": cloud}).images["OUTPUT"]
    assert heights[(2 * y).astype(int), (2 * x).astype(int)] == pytest.approx(15, abs=0.1)


SPREADSHEETS = {
    "semicolons and decimal commas": (";", ",", "utf-8"),
    "a byte-order mark": (",", ".", "utf-8-sig"),
    "a legacy code page": (";", ".", "cp1252"),
    "UTF-16 with tabs": ("\t", ",", "utf-16"),
}


def as_points(layer):
    return replace(layer, shapes=[shape.centroid for shape in layer.shapes])


@each_job("stems", "samples")
@pytest.mark.parametrize("form", SPREADSHEETS)
def test_points_in_a_spreadsheet(outcome, form, job):
    def table(layer):
        return Spreadsheet(as_points(layer), *SPREADSHEETS[form])

    found = outcome(job, form, changed(table, "stems", "samples"))
    found.assert_same(outcome(job, "points", changed(as_points, "samples")))


@each_job("samples")
def test_a_field_by_the_name_that_qgis_gives_it_under_a_title(outcome, run, tmp_path, job):
    site = Site(tmp_path, samples=Spreadsheet(as_points(clean_inputs()["samples"]), ";", ","))
    table = Path(site.path("samples"))
    table.write_text("Survey of 2026;;;\n\n" + table.read_text("utf-8"), "utf-8")
    offered = QgsVectorLayer(str(table)).fields().names()[3]
    assert offered != "kind"
    found = perform(job, site, run, CLASS_FIELD=offered)
    found.assert_same(outcome(job, "points", changed(as_points, "samples")))


def test_a_layer_scored_against_itself_is_pointed_out(outcome, run, site_for):
    same = perform("assess crowns", site_for(), run, REFERENCE=site_for().path("isols"))
    assert "against itself" in same.warnings
    assert not outcome("assess crowns").warnings
