"""Field sheets as crews keep them give the clean sheet's figures, or a warning with the rows."""

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from shapely.geometry import Point, box

PLOTS = [box(0, 0, 20, 10), box(24, 0, 49, 8), box(0, 15, 16, 27.5)]
SIZES = {1: [12, 22, 22, 32, 42], 2: [12, 12, 17, 27, 32, 37], 3: [12, 17, 22, 22, 22, 27, 47]}
ROWS = [(plot, tree, dbh) for plot, own in SIZES.items() for tree, dbh in enumerate(own, 1)]
TALLY = [(plot, dbh, own.count(dbh)) for plot, own in SIZES.items() for dbh in sorted(set(own))]
CLASSES = range(12, 50, 5)
FIGURES = "n_plots", "adj_ha", "adj_lo", "ba_adj", "ba_hi"


@pytest.fixture
def cruise(take, forest, layer, tmp_path):
    """Gives West's row, with the run's `log` and `warnings`, for a table of stems."""
    plots = layer("plots", PLOTS, plot=[1, 2, 3])

    def run(header, rows, **settings):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "stems.csv").write_text("\n".join(lines), "utf-8")
        given = {**forest, "FIELD_PLOTS": plots, "FIELD_STEMS": tmp_path / "stems.csv"}
        result = take(**{**given, **settings})
        log = " ".join(result.log.infos + result.log.warnings)
        return {**result.rows()[0], "log": log, "warnings": result.warnings}

    return run


def figures(row):
    return pytest.approx([row[name] for name in FIGURES], rel=1e-3)


SHEETS = {
    "two visits": (
        "plot,tree,dbh,date",
        [(p, t, d - 2, "3/6/2018") for p, t, d in ROWS] + [(*row, "2023-06-01") for row in ROWS],
        "only the last date is used, and rows 2, 3,",
    ),
    "subtotals": (
        "plot,tree,dbh",
        [*ROWS[:5], (1, "Subtotal", 130), *ROWS[5:11], ("Plot 2 total", "", 137), *ROWS[11:]],
        "totals were left out (rows 7, 14)",
    ),
    "a sum with no label": ("plot,tree,dbh", [*ROWS, (3, "", 169)], "left out (rows 20)"),
    "repeated rows": ("plot,tree,dbh", ROWS + ROWS[:2], "another are left out (rows 20, 21)"),
    "pasted twice": ("plot,dbh", [(p, d) for p, _, d in ROWS * 2], "repeat another"),
    "dead and cut": (
        "plot,tree,dbh,status",
        [(*row, "Live") for row in ROWS] + [(1, 9, 30, "Standing dead"), (2, 9, 50, "stump")],
        "1 dead stems are in the stock table only (rows 20)",
    ),
    "a flag": ("plot,tree,dbh,dead", [(*row, "") for row in ROWS] + [(1, 9, 30, "x")], "1 dead"),
    "girth": ("plot,girth_cm", [(p, d * np.pi) for p, _, d in ROWS], "from the girth"),
    "counts": ("plot,dbh,count", [*TALLY, (1, 47, 0)], "as many stems as its count"),
    "classes": ("plot,dbh class,n", [(p, f"{d - 2}-{d + 2}", n) for p, d, n in TALLY], "its n"),
    "a column for each class": (
        f"plot,{','.join(map(str, CLASSES))},Total",
        [(p, *(own.count(d) or "" for d in CLASSES), len(own)) for p, own in SIZES.items()],
        "are read as counts",
    ),
    "a column for each species": (
        "plot,dbh,Spruce,Other",
        [(p, d, n - 1 or "", 1) for p, d, n in TALLY],
        "columns Spruce, Other are read",
    ),
    "the plot named once": ("plot,dbh", [(p if t == 1 else "", d) for p, t, d in ROWS], "belong"),
    "trees numbered n": ("plot,n,dbh", ROWS, "belong"),
    "expansion factors": ("plot,dbh,trees_per_ha", [(p, d, 50 * n) for p, d, n in TALLY], "follow"),
}


def test_untidy_sheets_give_the_clean_figures_and_say_what_was_done(cruise, tmp_path):
    clean = cruise("plot,tree,dbh", ROWS)
    assert (
        clean["adj_ha"] == pytest.approx(150 * len(ROWS) / 9)
        and "stems.csv" not in clean["warnings"]
    )
    for name, (header, rows, words) in SHEETS.items():
        found = cruise(header, rows, OUTPUT_REPORT=tmp_path / "a.html")
        assert [found[figure] for figure in FIGURES] == figures(clean), name
        assert words in found["log"] and words in (tmp_path / "a.html").read_text("utf-8"), name


@pytest.mark.parametrize("code", [999, -9999, 99.9])
def test_a_code_for_no_dbh_counts_as_an_average_stem(cruise, code):
    found = cruise("plot,tree,dbh", [*ROWS, (1, 9, code)])
    mean = np.mean(np.square(SIZES[1])) ** 0.5
    assert [found[name] for name in FIGURES] == figures(
        cruise("plot,tree,dbh", [*ROWS, (1, 9, mean)])
    )
    assert f"{code} in dbh is read as not measured (rows 20)" in found["warnings"]


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ("plot,tree,dbh", [*ROWS, (1, 9, 286)], "286 cm is kept, but doubted (rows 20)"),
        ("plot,tree,dbh", [*ROWS, (1, 1, 13)], "the number of another in their plot"),
        ("plot,tree,dbh", [*ROWS, (4, 1, 13)], "lacks: 4"),
        ("plot,tree,dbh", [(p, t, d * 3) for p, t, d in ROWS], "m² of basal area per hectare"),
        ("plot,tree,dbh,status", [(*r, r[1] % 2) for r in ROWS], "(DEAD_CODES)"),
        ("plot,tree,dbh,height", [(*r, 60 + r[2]) for r in ROWS], "in feet"),
        ("plot,dbh", [(1, 60), (2, 60), (3, 60)], "0.33 stems for each mapped tree"),
    ],
)
def test_what_cannot_be_mended_is_doubted(cruise, header, rows, words):
    assert words in cruise(header, rows)["warnings"]


def test_the_users_codes_of_dead_stems(cruise):
    found = cruise(
        "plot,tree,dbh,v",
        [(*r, 1) for r in ROWS] + [(1, 9, 30, 7)],
        STATUS_FIELD="v",
        DEAD_CODES="6, 7",
    )
    assert (found["adj_ha"], found["dead_ha"]) == pytest.approx((300, 1 / 0.06), abs=0.01)


def test_a_row_for_an_empty_plot(cruise, layer):
    plots = layer("four", [*PLOTS, box(20, 15, 49, 39)], plot=[1, 2, 3, 4])
    assert cruise("plot,tree,dbh", ROWS, FIELD_PLOTS=plots)["n_plots"] == 3
    found = cruise("plot,tree,dbh", [*ROWS, (4, "", "")], FIELD_PLOTS=plots)
    assert (found["n_plots"], found["adj_ha"]) == pytest.approx((4, 150 * 18 / (9 + 12)), abs=0.01)


def test_plots_numbered_within_stands_or_named_like_decimals(cruise, layer):
    clean = figures(cruise("plot,tree,dbh", ROWS))
    within = layer("within", PLOTS, block=[*"AAB"], plot=[1, 2, 1], id=[1, 2, 3])
    rows = [("AAB"[p - 1], (1, 2, 1)[p - 1], d) for p, _, d in ROWS]
    assert [cruise("stand,plot,dbh", rows, FIELD_PLOTS=within)[name] for name in FIGURES] == clean
    with pytest.raises(QgsProcessingException, match="or more than one"):
        cruise("plot,dbh", [row[1:] for row in rows], FIELD_PLOTS=within)
    names = ["1.1", "1.10", "1.2"]
    rows, plots = [(names[p - 1], d) for p, _, d in ROWS], layer("dotted", PLOTS, plot=names)
    assert [cruise("plot,dbh", rows, FIELD_PLOTS=plots)[name] for name in FIGURES] == clean


CENTRES = [Point(12, 11), Point(36, 11), Point(20, 25)]


def test_concentric_plots_worked_on_paper(cruise, layer):
    """Each circle of 7.5 m holds three mapped trees: the one at its centre, and two at 7 m."""
    plots, seen = layer("centres", CENTRES, plot=[1, 2, 3]), 3 * 3 / (np.pi * 7.5**2)
    stems = 6 / (np.pi * 4**2) + 12 / (np.pi * 7.5**2)
    found = cruise("plot,tree,dbh", [*ROWS, (1, 9, 5)], FIELD_PLOTS=plots, CIRCLES="7:4, 20:7,5")
    assert found["adj_ha"] == pytest.approx(150 * stems / seen, rel=1e-4)
    assert "too thin for any circle, which are not tallied: 1" in found["warnings"]
    circles = {"radius": [4.0] * 3 + [7.5] * 3, "min_dbh": [7] * 3 + [20] * 3}
    rings = layer("rings", CENTRES * 2, plot=[1, 2, 3] * 2, **circles)
    assert cruise("plot,tree,dbh", ROWS, FIELD_PLOTS=rings)["adj_ha"] == found["adj_ha"]
    with pytest.raises(QgsProcessingException, match="Thicker stems have wider circles"):
        cruise("plot,tree,dbh", ROWS, FIELD_PLOTS=plots, CIRCLES="4:7 12:5")


def test_relascope_plots_worked_on_paper(cruise, layer):
    given = {"FIELD_PLOTS": layer("centres", CENTRES, plot=[1, 2, 3]), "PLOT_RADIUS": 7.5}
    stems = sum(2 / (np.pi * (dbh / 200) ** 2) for *_, dbh in ROWS)
    found = cruise("plot,tree,dbh", ROWS, BAF=2, **given)
    assert found["adj_ha"] == pytest.approx(150 * stems / (9e4 / (np.pi * 7.5**2)), rel=1e-4)
    assert (
        cruise("plot,tree,dbh,BAF", [(*row, 2) for row in ROWS], **given)["ba_adj"]
        == found["ba_adj"]
    )
    bare = cruise("plot,count", [(1, 5), (2, 6), (3, 7)], BAF=2, **given)
    assert (bare["ba_adj"], bare["adj_ha"]) == (found["ba_adj"], None)
