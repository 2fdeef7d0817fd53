"""Volume, classes, the stock table, value and the report, in the forest of conftest.py."""

import datetime
import re

import numpy as np
import pytest
from files import write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsVectorLayer
from shapely.geometry import Point, box

from crownwise.algorithms.io.input_warnings import warnings_of

HEIGHTS = np.array([*range(11, 41), 20, 20, 20])
SIZES = HEIGHTS * 2 * np.sqrt(np.repeat([16, 36], [30, 3]) / np.pi)
DBH = 0.557 * SIZES**0.809 * np.exp(0.056**2 / 2)
CYLINDERS = np.pi * (DBH / 200) ** 2 * HEIGHTS
CLASSES = np.array(["Picea abies", "oak ", "Oak"] * 9 + ["dead"] * 3 + ["alive"] * 3)
STOCK = {"OUTPUT_STOCK": "TEMPORARY_OUTPUT"}


@pytest.fixture
def classed(forest, layer, crowns):
    return {**forest, "INPUT": layer("classed", crowns, **{"class": CLASSES.tolist()})}


@pytest.fixture
def table(tmp_path):
    def write(name, text):
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        return tmp_path / f"{name}.csv"

    return write


def test_volume_by_a_form_factor_or_an_expression(take, forest):
    result = take(**forest, FORM_FACTOR=0.45)
    west = result.rows()[0]
    assert result.column("vol_m3") == pytest.approx(0.45 * CYLINDERS, abs=1e-5)
    total, dq = 0.45 * CYLINDERS[:30].sum(), np.mean(DBH[:30] ** 2) ** 0.5
    found = [west[name] for name in ("vol_total", "vol_m3_ha", "dq_cm", "c_t_ha")]
    assert found == pytest.approx([total, total / 0.2, dq, 0.47 * west["agb_t_ha"]], abs=0.002)
    assert (west["vol_adj"], west["value"], west["dead_ha"]) == (None, None, None)
    result = take(**forest, VOLUME="if(class = '=fir', 4e-5, 0) * \"DBH\"^2 * @height")
    assert result.column("vol_m3") == pytest.approx(4e-5 * DBH**2 * HEIGHTS, abs=1e-5)
    assert "form factor of 509" in take(**forest, VOLUME="0.04 * dbh^2 * height").warnings


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("VOLUME", "girth * height", "no value for girth"),
        ("VOLUME", "dbh * (", "is no equation"),
        ("EQUATIONS", "species,volume\noak,2 * * dbh", "Row 2 of EQUATIONS.csv"),
        ("EQUATIONS", "species,form_factor\noak,0.4\nOak,0.5", "more than one row"),
        ("EQUATIONS", "species,author\noak,me", "holds no equation"),
        ("PRICES", "species,price\noak,dear", "'dear' for price"),
        ("PRICES", "species,colour\noak,red", "Name a column price"),
    ],
)
def test_equations_and_prices_that_cannot_be_used(take, forest, table, name, text, words):
    with pytest.raises(QgsProcessingException, match=words):
        take(**forest, **{name: text if name == "VOLUME" else table(name, text)})


def test_equations_by_species(take, classed, table):
    is_spruce = CLASSES == "Picea abies"
    spruce = 5e-5 * DBH**1.9 * HEIGHTS
    for text, settings in (
        ("Species;a;b;c;form_factor\npicea abies;0,00005;1,9;1;\n*;;;;0,4", {}),
        ("species,volume\nPicea abies,V = 5e-5 * d^1.9 * h", {"FORM_FACTOR": 0.4}),
        ("species,k\nPicea abies,5e-5", {"FORM_FACTOR": 0.4, "VOLUME": "k * dbh^1.9 * height"}),
    ):
        result = take(**classed, EQUATIONS=table("equations", text), **settings)
        expected = np.where(is_spruce, spruce, 0.4 * CYLINDERS)
        assert result.column("vol_m3") == pytest.approx(expected, abs=1e-5)
        assert ("has no row for: alive, dead, oak" in result.warnings) == ("*;" not in text)


def test_classes_choose_the_regional_equation_and_the_dead_are_set_apart(take, classed):
    result = take(**classed, REGION=12)
    expected = np.where(CLASSES == "Picea abies", 0.974 * SIZES**0.748, 0.273 * SIZES**0.927)
    assert result.column("dbh_cm") == pytest.approx(expected, abs=0.001)
    west = result.rows()[0]
    assert (west["n_trees"], west["trees_ha"], west["dead_ha"]) == (30, 135, 15)
    assert west["vol_total"] == pytest.approx(sum(result.column("vol_m3")[:27]), abs=0.001)
    assert "Conifers: Picea abies. Broadleaves: oak. 18% of" in " ".join(result.log.infos)


def test_the_stock_table_and_its_value(take, classed, table):
    prices = table("prices", "species,min_dbh,price\nOak,0,20\nOak,22,€ 100\nPicea abies,,50")
    result = take(**classed, **STOCK, PRICES=prices)
    names = np.char.lower(np.char.strip(CLASSES))
    rows = result.rows("OUTPUT_STOCK")
    for row in rows:
        own = (names == row["class"].lower()) & (row["dbh_from"] <= DBH) & (row["dbh_to"] > DBH)
        assert row["vol_total"] == pytest.approx(0.5 * CYLINDERS[own].sum(), abs=0.001)
    assert sum(row["stems_ha"] for row in rows if row["stand"] == "<b>W") == pytest.approx(150)
    rates = np.where(names == "oak", np.where(DBH < 22, 20, 100), 50)
    assert result.rows()[0]["value"] == pytest.approx(0.5 * CYLINDERS[:27] @ rates[:27], abs=0.01)
    assert "has no price, and adds no value: alive" in result.warnings


def test_plots_adjust_volume_and_biomass_and_give_the_stock(take, forest, layer, table, crowns):
    plots = [box(0, 0, 20, 10), box(24, 0, 49, 8), box(0, 15, 16, 27.5)]
    dbh, in_plots = np.geomspace(8, 50, 21), [0, 1, 3, 4, 5, 12, 13, 18, 19]
    heights = 1.3 + (dbh / (1.2 + 0.18 * dbh)) ** 2
    rows = [
        f"{n % 3 + 1},{'pine' if n % 2 else 'beech'},{d},{h if n % 4 == 0 else ''}"
        for n, (d, h) in enumerate(zip(dbh, heights))
    ]
    field = {"FIELD_PLOTS": layer("plots", plots, plot=[1, 2, 3]), "INPUT": layer("plain", crowns)}
    field["FIELD_STEMS"] = table("stems", "\n".join(["plot,species,dbh,height", *rows]))
    result = take(**{**forest, **field}, **STOCK)
    west, masses = result.rows()[0], np.array(result.column("agb_kg"))
    ratio = np.sum(np.pi * (dbh / 200) ** 2 * heights) / CYLINDERS[in_plots].sum()
    assert west["vol_adj"] == pytest.approx(west["vol_m3_ha"] * ratio, rel=1e-4)
    ratio = np.sum(0.0673 * (0.5 * dbh**2 * heights) ** 0.976) / masses[in_plots].sum()
    assert west["agb_adj"] == pytest.approx(west["agb_t_ha"] * ratio, rel=1e-4)
    assert west["vol_lo"] < west["vol_total"] / 0.2 == pytest.approx(west["vol_adj"], abs=0.01)
    assert "100% of the mapped trees take the mix of conifers among" in " ".join(result.log.infos)
    for stand, source in zip(result.rows(), ("plots", "map+plots")):
        own = [row for row in result.rows("OUTPUT_STOCK") if row["stand"] == stand["stand"]]
        sums = [sum(row[name] for row in own) for name in ("stems_ha", "ba_m2_ha", "vol_m3_ha")]
        assert sums == pytest.approx([stand[n] for n in ("adj_ha", "ba_adj", "vol_adj")], abs=0.01)
        assert {(r["class"], r["source"]) for r in own} == {("pine", source), ("beech", source)}
        means = [200 * (row["ba_m2_ha"] / row["stems_ha"] / np.pi) ** 0.5 for row in own]
        assert all(r["dbh_from"] - 0.1 < d < r["dbh_to"] + 0.1 for r, d in zip(own, means))
    assert result.rows()[1]["vol_lo"] is None and "plots in 3 stands" in result.rows()[1]["note"]


def test_cover_and_gaps_need_no_trees(take, forest, tmp_path):
    alone = take(**{**forest, "INPUT": None}, OUTPUT_REPORT=tmp_path / "a.html")
    for ours, theirs in zip(alone.rows(), take(**forest).rows()):
        assert (ours["cover_pct"], ours["gap_pct"]) == (theirs["cover_pct"], theirs["gap_pct"])
        assert ours["n_trees"] is ours["trees_ha"] is ours["vol_total"] is None
    assert alone.column("area_m2", "OUTPUT_GAPS") == [30]
    with pytest.raises(QgsProcessingException, match="Give trees"):
        take(STANDS=forest["STANDS"])


def test_the_report_counts_shared_ground_once_and_has_a_page_a_stand(take, forest, layer, tmp_path):
    stands = layer(
        "numbered", [box(0, 0, 30, 40), box(10, 0, 50, 40)], age=[60, 60], nr=[101, 3308]
    )
    result = take(**{**forest, "STANDS": stands}, OUTPUT_REPORT=tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert re.findall(r'class="page">Stand (\d+)<', page) == ["101", "3308"]
    first = page.partition("The whole area<")[0]
    assert f"<b>{0.5 * CYLINDERS[:30].sum():.3g}</b>Volume" in first and "<b>0.200</b>Hect" in first
    for words in (str(datetime.date.today().year), "EPSG:32610", "form factor of 0.5", "0.08 ha"):
        assert words in first
    assert "numbered.gpkg" in page and "chm.tif" in page and "overlap" in result.warnings


def test_a_spike_is_passed_over_and_a_mast_is_doubted(take, forest, tmp_path):
    heights = gdal.Open(forest["HEIGHTS"]).ReadAsArray()
    heights[5, 5], heights[5:8, 21:24] = 110, 90
    result = take(**{**forest, "HEIGHTS": write_raster(tmp_path / "spiky.tif", heights, 0.5)})
    assert result.column("height_m") == [11, 90, *HEIGHTS[2:]]
    assert "110 m in the canopy heights are passed over (trees 1)" in result.warnings
    assert "up to 90 m are far taller than is likely here (trees 2)" in result.warnings


def test_crowns_for_a_part_of_a_stand(take, forest, layer, crowns):
    assert "AREA" not in take(**forest).warnings
    part = [crown for crown in crowns if crown.bounds[0] > 24]
    assert re.search("trees: <b>W.*AREA", take(**{**forest, "INPUT": layer("part", part)}).warnings)


@pytest.mark.parametrize(("height", "metres", "words"), [(82, 25, "read as feet"), (25, 25, "_ft")])
def test_sizes_in_a_crs_in_feet(take, tmp_path, height, metres, words):
    points = [Point(2e6 + 30 * x, 6e5 + 30 * y) for x in range(3) for y in range(3)]
    sizes = {"height": [float(height)] * 9, "crown_diam": [height / 5] * 9}
    result = take(INPUT=write_layer(tmp_path / "feet.gpkg", points, "EPSG:2264", **sizes))
    assert result.column("dbh_cm") == pytest.approx(
        [0.558 * (metres**2 / 5) ** 0.809] * 9, rel=2e-3
    )
    assert words in result.warnings


@pytest.mark.parametrize("output", ["tops.gpkg", "both.gpkg|layername=tops", ""])
def test_the_warnings_of_the_mapping_reach_the_report(run, take, forest, tmp_path, output):
    raised = write_raster(
        tmp_path / "tall.tif", 3 * gdal.Open(forest["HEIGHTS"]).ReadAsArray(), 0.5
    )
    where = str(tmp_path / output) if output else "TEMPORARY_OUTPUT"
    mapped = run("presumedtrees", INPUT=raised, OUTPUT=where)
    take(INPUT=mapped["OUTPUT"] if output else mapped.layer(), OUTPUT_REPORT=tmp_path / "a.html")
    assert "as few forests do" in (tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ('{"version": 1, "warnings": ["a"]}', ["a"]),
        ('{"version": 2, "warnings": ["a"]}', []),
        ("[", []),
    ],
)
def test_stored_warnings(qgis_app, text, found):
    layer = QgsVectorLayer("Point", "a", "memory")
    layer.setCustomProperty("crownwise/warnings", text)
    assert warnings_of(layer) == found
