"""Field plots and their stems, as people keep them, in the forest of conftest.py."""

import csv

import numpy as np
import pytest
from files import ORIGIN, UTM, reference
from osgeo import osr
from qgis.core import QgsProcessingException
from shapely.geometry import Point, box
from workbooks import write_workbook

from crownwise.algorithms.io.field.columns import DBH, Columns

X, Y = ORIGIN
# Plots of 0.02 ha hold 2, 3 and 4 mapped trees, and 5, 6 and 10 stems of 20 cm.
PLOTS = [box(0, 0, 20, 10), box(24, 0, 49, 8), box(0, 15, 16, 27.5)]
CORNERS = [(1, 1)] * 5 + [(25, 1)] * 6 + [(1, 16)] * 10
STEMS = [Point(x + n / 10, y) for n, (x, y) in enumerate(CORNERS)]
NAMES = ["1"] * 5 + ["2"] * 6 + ["3"] * 10
STEM_AREA = np.pi * 0.1**2


@pytest.fixture
def field(forest, layer):
    plots = layer("plots", PLOTS, plot=[1, 2, 3])
    return {**forest, "FIELD_PLOTS": plots, "FIELD_STEMS": layer("stems", STEMS, dbh=[20.0] * 21)}


def test_a_ratio_worked_on_paper(take, field, tmp_path):
    result = take(**field, OUTPUT_REPORT=tmp_path / "a.html")
    west, east = result.rows()
    ratio, residuals = 21 / 9, 50 * (np.array([5, 6, 10]) - 21 / 9 * np.array([2, 3, 4]))
    # Cochran's variance of a ratio, for 3 of a stand's 10 plots, and t for 2 degrees of freedom.
    reach = 4.3027 * np.sqrt(residuals @ residuals / 2 / 3 * (1 - 3 / 10))
    found = [west[name] for name in ("n_plots", "adj_ha", "adj_lo", "adj_hi")]
    assert found == pytest.approx([3, 150 * ratio, 350 - reach, 350 + reach], abs=0.01)
    assert east["adj_ha"] == pytest.approx(25 * ratio, abs=0.01)
    assert "plots elsewhere" in east["note"] and "seen from above" not in result.warnings

    trees = result.rows("OUTPUT")
    mapped = sum(np.pi * (trees[n]["dbh_cm"] / 200) ** 2 for n in (0, 1, 3, 4, 5, 12, 13, 18, 19))
    assert west["ba_adj"] == pytest.approx(west["ba_m2_ha"] * 21 * STEM_AREA / mapped, rel=1e-3)
    assert west["ba_lo"] < west["ba_adj"] < west["ba_hi"]
    assert "Field against mapped" in (tmp_path / "a.html").read_text("utf-8")


def positioned(header, dbh):
    return [header, *([f"{X + stem.x}", f"{Y - stem.y}", dbh] for stem in STEMS)]


TABLES = {
    "centimetres": (positioned(["x", "y", "DBH"], "20"), {}),
    "millimetres by name": (positioned(["X", "Y", "D1.3 (mm)"], "200"), {}),
    "millimetres by value": (positioned(["x", "y", "diameter"], "200"), {}),
    "inches by name": (positioned(["x", "y", "dbh_in"], "7,874"), {}),
    "inches by choice": (
        positioned(["x", "y", "thick"], "7.874"),
        {"DBH_FIELD": "thick", "DBH_UNIT": 3},
    ),
    "a unit in each cell": (positioned(["x", "y", "Diameter in cm"], "200 mm"), {}),
    "plot names and no positions": (
        [["Plot tally, 2026"], [], ["Plot no", "Tree", "DBH"]]
        + [[f"0{name}", "oak", "n/a" if n == 2 else "20"] for n, name in enumerate(NAMES)]
        + [["Total", "", "420"]],
        {},
    ),
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("form", TABLES)
def test_stems_as_people_keep_them(take, field, tmp_path, form, suffix):
    (rows, settings), path = TABLES[form], tmp_path / f"stems.{suffix}"
    if suffix == "csv":
        path.write_text("\n".join(";".join(row) for row in rows), "utf-16")
    else:
        write_workbook(path, {"Notes": [["Measured in May"]], "Stems": rows})
    found = take(**{**field, "FIELD_STEMS": path}, **settings)
    assert found.rows()[0] == pytest.approx(take(**field).rows()[0], rel=1e-3)
    assert ("Check DBH_UNIT" in found.warnings) == (form == "millimetres by value")


@pytest.mark.parametrize(
    ("cells", "dbh"),
    [
        (["205", "1,405"], [20.5, 140.5]),
        (["205", "1.405"], [20.5, 140.5]),
        (["205", "98,5"], [20.5, 9.85]),
    ],
)
def test_a_mark_between_thousands_of_millimetres(cells, dbh):
    assert Columns("a", ["dbh_mm"], [cells], [2, 3]).lengths(0, DBH) == pytest.approx(dbh)


def test_stems_in_degrees(take, field, tmp_path):
    to_degrees = osr.CoordinateTransformation(reference(UTM), reference("EPSG:4326"))
    places = to_degrees.TransformPoints([(X + stem.x, Y - stem.y) for stem in STEMS])
    rows = [f"{lat},{lon},20" for lon, lat, _ in places]
    (tmp_path / "gps.csv").write_text("\n".join(["lat,lon,dbh", *rows, ",,20"]))
    result = take(**{**field, "FIELD_STEMS": tmp_path / "gps.csv"})
    assert result.rows() == take(**field).rows()
    assert "not tallied: 1" in result.warnings


def test_plots_as_centres(take, field, layer, tmp_path):
    centres = [Point(8, 8), Point(32, 8)]
    stems = layer("round", [Point(8, 8)] * 7 + [Point(32, 12.9), Point(32, 13.1)], dbh=[20.0] * 9)
    circles = layer("circles", [centre.buffer(5.6, 256) for centre in centres])
    (tmp_path / "plots.csv").write_text(f"x,y,radius_m\n{X + 8},{Y - 8},5.6\n{X + 32},{Y - 8},5.6")
    given = {**field, "FIELD_STEMS": stems, "FIELD_PLOTS": circles}
    expected = pytest.approx(take(**given).rows()[0], rel=1e-4)
    assert take(**{**given, "FIELD_PLOTS": tmp_path / "plots.csv"}).rows()[0] == expected
    given["FIELD_PLOTS"] = layer("centres", centres)
    assert take(**given, PLOT_RADIUS=5.6).rows()[0] == expected
    assert "in no plot, which are not tallied: 1" in take(**given, PLOT_RADIUS=5).warnings
    with pytest.raises(QgsProcessingException, match="Set PLOT_RADIUS"):
        take(**given)


def test_one_plot_gives_no_interval_and_unusable_ones_are_named(take, field, layer, tmp_path):
    plots = layer("others", [PLOTS[0], box(20, 15, 49, 39), box(75, 20, 95, 30)], plot=[*"ABC"])
    result = take(**{**field, "FIELD_PLOTS": plots}, OUTPUT_REPORT=tmp_path / "a.html")
    west = result.rows()[0]
    assert (west["adj_ha"], west["adj_lo"], west["n_plots"]) == (375, None, 1)
    assert "it takes two plots" in west["note"]
    assert "no stems: B." in result.warnings and "off the data: C." in result.warnings


def test_a_local_curve_and_its_error(take, forest, layer, crowns):
    sizes = np.arange(11, 41) * 8 / np.pi**0.5
    dbh = 2 * sizes**0.6 * np.tile([1.03, 0.97], 15)
    tops = [crown.centroid for crown in crowns[:30]]
    hidden = [Point(top.x + 0.2, top.y) for top in tops]
    stems = layer(
        "matched", hidden + [Point(t.x, t.y + 1) for t in tops], dbh=[8.0] * 30 + dbh.tolist()
    )
    result = take(**forest, FIELD_STEMS=stems)
    assert result.column("dbh_cm")[:30] == pytest.approx(2 * sizes**0.6, rel=0.01)
    assert result["DBH_ERROR"] == pytest.approx(0.032 * np.mean(dbh**2) ** 0.5, rel=0.1)
    assert "fitted to 30 field stems" in " ".join(result.log.infos)

    few = layer("few", tops[:9], dbh=(0.22 * sizes[:9] ** 0.809).tolist())
    result = take(**forest, FIELD_STEMS=few)
    assert result.column("dbh_cm") == take(**forest).column("dbh_cm")
    assert "not 9" in " ".join(result.log.infos) and "inches?" in result.warnings


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("x,y,dbh\n1,1,20", "No field stem lies in a plot"),
        ("plot,dbh\nA,20", "name no plot of"),
        ("plot,dbh\n1,twenty", "Row 2 of stems.csv has 'twenty' for dbh"),
        ("plot,dbh_2020,dbh_2025\n1,20,22", "Choose one with DBH_FIELD"),
        ("species,age,vigour\noak,90,good", "Name two columns x and y, or"),
        ("plot,dbh\n", "has no stems"),
    ],
)
def test_stems_that_cannot_be_used(take, field, tmp_path, table, words):
    (tmp_path / "stems.csv").write_text(table)
    with pytest.raises(QgsProcessingException, match=words):
        take(**{**field, "FIELD_STEMS": tmp_path / "stems.csv"})


def test_the_sample_survey_finds_the_hidden_stems(take, samples):
    files = {
        "INPUT": "stems.gpkg",
        "FIELD_PLOTS": "field_plots.csv",
        "FIELD_STEMS": "field_stems.csv",
    }
    (whole,) = take(**{name: samples / "lidar" / file for name, file in files.items()}).rows()
    assert whole["n_plots"] == 24
    assert whole["adj_ha"] == pytest.approx(1.4 * whole["trees_ha"], rel=0.1)


def test_the_model_goes_from_a_cloud_to_adjusted_stands(run, samples, tmp_path):
    files = {
        "INPUT": "points.las",
        "FIELD_PLOTS": "field_plots.csv",
        "FIELD_STEMS": "field_stems.csv",
    }
    outputs = {"canopy:Heights": "h.tif", "map:Outlines": "c.gpkg", "inventory:Stands": "s.csv"}
    run(
        "cloudinventory",
        **{name: samples / "lidar" / file for name, file in files.items()},
        **{name: tmp_path / file for name, file in outputs.items()},
    )
    (whole,) = csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines())
    assert whole["n_plots"] == "4" and float(whole["h_top_m"]) == pytest.approx(24, abs=2)
    assert float(whole["adj_ha"]) == pytest.approx(1.4 * 10_000 / 36, rel=0.25)
