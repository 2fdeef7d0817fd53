"""The tree list, the stand table and the gaps of the forest in conftest.py."""

import csv
import zipfile

import numpy as np
import pytest
from files import ORIGIN, shapes
from osgeo import gdal
from qgis.core import QgsProcessingException
from shapely.geometry import LineString, MultiPoint, Point, Polygon, box

X, Y = ORIGIN
HEIGHTS = np.array([*range(11, 41), 20, 20, 20])
SIZES = HEIGHTS * 2 * np.sqrt(np.repeat([16, 36], [30, 3]) / np.pi)
DBH = 0.557 * SIZES**0.809 * np.exp(0.056**2 / 2)
BROADLEAF = 0.016 * SIZES**2.013 * np.exp(0.204**2 / 2)
CONIFER = 0.109 * SIZES**1.79 * np.exp(0.204**2 / 2)


def has(row, **expected):
    return {name: row[name] for name in expected} == pytest.approx(expected, abs=0.002)


def test_the_stands_worked_on_paper(take, forest):
    result = take(**forest)
    west, east = result.rows()
    assert has(west, stand="<b>W", area_ha=0.2, data_ha=0.2, n_trees=30, trees_ha=150)
    assert has(west, cover_pct=100, gap_pct=0, h_mean_m=25.5, h_top_m=30.5)
    assert has(west, ba_m2_ha=sum(np.pi * (DBH[:30] / 200) ** 2) / 0.2)
    assert has(west, agb_t_ha=sum(CONIFER[:30]) / 1000 / 0.2)
    assert has(east, area_ha=0.2, data_ha=0.12, n_trees=3, trees_ha=25, h_top_m=20)
    assert has(east, cover_pct=100 - (30 + 9) / 12, gap_pct=2.5, adj_ha=None, n_plots=0)
    assert "Visible trees only" in east["note"] and "seen from above" in result.warnings

    trees = result.rows("OUTPUT")
    assert result["TREE_COUNT"] == len(trees) == 33
    assert has(trees[0], tree_id=1, x=X + 4, y=Y - 4, crown_m2=16, crown_m=4.514, species="=fir")
    assert has(trees[0], dbh_cm=13.138, agb_kg=CONIFER[0], note=None, input_id=1)
    assert result.column("height_m") == HEIGHTS.tolist()
    assert result.column("dbh_cm") == pytest.approx(DBH, abs=0.001)
    assert result.column("stand_id") == [1] * 30 + [2] * 3
    assert result.column("edge") == [0] * 32 + [1]

    assert result.rows("OUTPUT_GAPS") == [{"gap_id": 1, "stand_id": 2, "area_m2": 30}]
    assert shapes(result.features("OUTPUT_GAPS"))[0].equals(box(X + 60, Y - 25, X + 66, Y - 20))
    assert take(**forest, MIN_GAP=9).column("area_m2", "OUTPUT_GAPS") == [30, 9]


def test_conifers_for_the_forest_or_stand_by_stand(take, forest, layer, crowns):
    assert take(**forest).column("agb_kg") == pytest.approx(CONIFER, abs=0.001)  # They are firs.
    forest = {**forest, "INPUT": layer("unnamed", crowns)}
    assert take(**forest).column("agb_kg") == pytest.approx(BROADLEAF, abs=0.001)
    assert take(**forest, FOREST_TYPE=1).column("agb_kg") == pytest.approx(CONIFER, abs=0.001)
    stands = layer("mixed", [box(0, 0, 50, 40), box(50, 0, 99, 40)], conifers=[25, None])
    mixed = take(**{**forest, "STANDS": stands}, CONIFER_FIELD="conifers", FOREST_TYPE=1)
    expected = [*(0.25 * CONIFER + 0.75 * BROADLEAF)[:30], *CONIFER[30:]]
    assert mixed.column("agb_kg") == pytest.approx(expected, abs=0.001)


def test_points_have_heights_and_cover_but_no_dbh(take, forest, layer, crowns):
    pairs = [MultiPoint([crown.centroid for crown in crowns[n : n + 2]]) for n in range(0, 33, 2)]
    result = take(**{**forest, "INPUT": layer("points", pairs, diameter=[30.0] * 17)})
    west, _ = result.rows()
    assert has(west, n_trees=30, cover_pct=100, h_top_m=30.5, ba_m2_ha=None, agb_t_ha=None)
    assert "No basal area" in west["note"]
    tree = result.rows("OUTPUT")[3]
    assert has(tree, height_m=14, dbh_cm=None, input_id=2, note="No DBH or biomass: no crown size.")


@pytest.mark.parametrize(
    "columns",
    [
        {"height_m": HEIGHTS, "diameter_m": SIZES / HEIGHTS},
        {"Z": HEIGHTS, "convhull_area": np.repeat([16, 36], [30, 3])},
        {"Height (ft)": HEIGHTS / 0.3048, "CrownWidth": SIZES / HEIGHTS},
    ],
)
def test_sizes_from_the_fields_of_other_tools(take, forest, layer, crowns, columns):
    tops = layer(
        "tops", [c.centroid for c in crowns], **{k: v.tolist() for k, v in columns.items()}
    )
    result = take(INPUT=tops, STANDS=forest["STANDS"])
    assert result.column("dbh_cm") == pytest.approx(DBH, abs=0.001)
    assert has(result.rows()[0], trees_ha=150, cover_pct=None, gap_pct=None)
    assert result.rows("OUTPUT")[0]["edge"] is None


def test_crowns_alone(take, forest, layer):
    result = take(INPUT=forest["INPUT"], STANDS=forest["STANDS"])
    west, east = result.rows()
    assert has(west, cover_pct=24.6, h_top_m=None, ba_m2_ha=None) and has(east, trees_ha=15)
    assert "beyond the mapped trees: =1+1" in result.warnings
    assert result.rows("OUTPUT")[0]["note"] == "No DBH or biomass: no height."
    mapped = take(**{**forest, "HEIGHTS": None}, AREA=layer("area", [box(0, 0, 80, 40)]))
    assert has(mapped.rows()[1], trees_ha=25, cover_pct=8)
    assert mapped.column("edge") == [0] * 32 + [1]


def test_with_no_stands_the_data_is_one(take, forest, layer):
    (whole,) = take(INPUT=forest["INPUT"], HEIGHTS=forest["HEIGHTS"]).rows()
    assert has(whole, data_ha=0.32, trees_ha=33 / 0.32)
    discs = [Point(x, y).buffer(3) for x, y in [(3, 3), (17, 3), (3, 17), (17, 17), (10, 0)]]
    result = take(INPUT=layer("discs", [disc & box(0, 0, 20, 20) for disc in discs]))
    assert result.column("edge") == [0, 0, 0, 0, 1]
    assert result.rows()[0]["n_trees"] == 5


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "+proj=utm +zone=10 +units=us-ft"])
def test_crowns_in_another_crs_than_the_heights(take, forest, tmp_path, crs):
    gdal.VectorTranslate(str(tmp_path / "moved.gpkg"), forest["INPUT"], dstSRS=crs)
    clean, moved = take(**forest), take(**{**forest, "INPUT": tmp_path / "moved.gpkg"})
    assert moved.layer().crs().mapUnits() != clean.layer().crs().mapUnits() or "3857" in crs
    assert moved.column("height_m") == HEIGHTS.tolist()
    for ours, theirs in zip(moved.rows(), clean.rows()):
        assert ours == pytest.approx({**theirs, "gap_pct": ours["gap_pct"]}, rel=0.012)


def test_overlapping_stands_and_stands_off_the_data(take, forest, layer):
    stands = [box(0, 0, 50, 40), box(0, 0, 24, 40), box(85, 0, 99, 40), box(900, 0, 990, 40)]
    result = take(**{**forest, "STANDS": layer("untidy", stands)})
    rows = result.rows()
    assert [row["n_trees"] for row in rows] == [30, 15, 0, 0]
    assert all(has(row, trees_ha=None, cover_pct=None, note="Off the data.") for row in rows[2:])
    assert [tree["stand_id"] for tree in result.rows("OUTPUT")] == [1] * 30 + [None] * 3
    for words in ("Extra counts: 15", "off the data, and have no figures: 3, 4", "no stand: 3"):
        assert words in result.warnings
    with pytest.raises(QgsProcessingException, match="check the CRS"):
        take(**{**forest, "STANDS": layer("far", stands[3:])})


def test_trees_off_the_heights_are_listed_but_not_counted_a_hectare(take, forest, layer, crowns):
    result = take(**{**forest, "INPUT": layer("more", [*crowns, box(90, 5, 94, 9)])})
    assert has(result.rows()[1], n_trees=4, trees_ha=25, cover_pct=96.75)
    assert has(result.rows("OUTPUT")[-1], edge=1, height_m=None)
    with pytest.raises(QgsProcessingException, match=r"No tree of .* lies in chm\.tif"):
        take(**{**forest, "INPUT": layer("far", [box(900, 5, 904, 9)])})


def test_untidy_crowns(take, forest, layer, crowns):
    bow = Polygon([(60, 30), (64, 34), (64, 30), (60, 34)])
    result = take(STANDS=forest["STANDS"], INPUT=layer("untidy", [*crowns, crowns[0], bow]))
    assert has(result.rows()[0], n_trees=31, cover_pct=24.6)
    assert has(result.rows("OUTPUT")[-1], crown_m2=8, x=X + 62)
    assert "repaired" in result.warnings and "duplicates: 1" in result.warnings
    with pytest.raises(QgsProcessingException, match="holds lines"):
        take(INPUT=layer("lines", [LineString([(0, 0), (1, 1)])]))


@pytest.mark.parametrize("given", [(), ("STANDS",), ("STANDS", "HEIGHTS")])
@pytest.mark.parametrize("count", [0, 1])
def test_one_tree_or_none(take, forest, layer, tmp_path, given, count):
    others = {name: forest[name] for name in given}
    trees = layer("few", [Point(4, 4)] * count)
    result = take(INPUT=trees, **others, OUTPUT_REPORT=tmp_path / "a.html")
    assert result["TREE_COUNT"] == len(result.features()) == count
    assert ("has no trees" in result.warnings) == (count == 0)
    assert len(result.rows()) == (2 if given else 0)
    if "HEIGHTS" in given:
        assert has(result.rows()[1], trees_ha=0, ba_m2_ha=0, h_top_m=None)


def test_text_stays_text_in_spreadsheets_and_the_report(take, forest, tmp_path):
    files = {"OUTPUT_TABLE": "a.xlsx", "OUTPUT": "a.csv", "OUTPUT_REPORT": "a.html"}
    take(**forest, **{key: tmp_path / name for key, name in files.items()}, TITLE="<i>Estate")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as book:
        assert "=1+1" in book.read("xl/sharedStrings.xml").decode()
        sheet = book.read("xl/worksheets/sheet1.xml").decode()
    assert "<f>" not in sheet and "<v>30.5</v>" in sheet
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["species"] == "'=fir"
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "&lt;b&gt;W" in page and "<b>W" not in page and "<i>Estate" not in page
    assert "seen from above" in page and page.count("<svg") == 3 * 3


def test_cancelling_leaves_no_output(take, forest, tmp_path, log):
    log.progressChanged.connect(lambda percent: percent > 45 and log.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        take(log=log, **forest, OUTPUT=tmp_path / "out" / "a.gpkg")
    assert not list(tmp_path.glob("out/*"))
