import json
from pathlib import Path

import numpy as np
import pytest
from files import ORIGIN, read_raster, write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException
from shapely.geometry import Point, box

from crownwise.core.area.metrics import METRIC_NAMES

STORED = Path(__file__).parents[2] / "stored/1/area.json"


@pytest.fixture
def estate(samples):
    names = {"INPUT": "chm.tif", "FIELD_PLOTS": "plots.csv", "STANDS": "stands.gpkg"}
    return {"FIELD": "vol_m3_ha", **{key: samples / "area" / name for key, name in names.items()}}


@pytest.fixture
def edited(estate, tmp_path):
    """edited({plot: value}) gives the estate with those plots' volumes written otherwise."""

    def with_values(values, count=24):
        lines = estate["FIELD_PLOTS"].read_text().splitlines()[: count + 1]
        for plot, value in values.items():
            lines[plot] = f"{lines[plot].rpartition(',')[0]},{value}"
        (tmp_path / "plots.csv").write_text("\n".join(lines))
        return {**estate, "FIELD_PLOTS": tmp_path / "plots.csv"}

    return with_values


def band_names(path):
    dataset = gdal.Open(str(path))
    return [dataset.GetRasterBand(n + 1).GetDescription() for n in range(dataset.RasterCount)]


def test_the_sample_estate_gets_its_volumes_and_a_report(run, estate, tmp_path):
    report = tmp_path / "report.html"
    result = run("areamodel", **estate, OUTPUT_STANDS="memory:", OUTPUT_REPORT=report)
    assert result.log.warnings == []
    assert band_names(result["OUTPUT"]) == ["vol_m3_ha", "extrapolated"]
    assert result.layer().rasterUnitsPerPixelX() == 20
    stands = result.features("OUTPUT_STANDS")
    assert [stand["stand"] for stand in stands] == [*"ABCDEF"]
    flags = read_raster(result["OUTPUT"])[1].reshape(2, 6, 3, 6).mean(axis=(1, 3)).ravel()
    for stand, flagged in zip(stands, flags):
        assert stand["mean_lo"] < stand["mean"] < stand["mean_hi"]
        assert stand["mean"] == pytest.approx(stand["true_m3_ha"], rel=0.12)
        assert stand["total"] == pytest.approx(1.44 * stand["mean"], abs=0.01)
        assert stand["extrap_pct"] == pytest.approx(100 * flagged, abs=0.01)
    assert 0 < flags.mean() < 0.3
    text = report.read_text("utf-8")
    assert "vol_m3_ha = " in text and f"<b>{result['RMSE']:.3g}</b>RMSE" in text
    assert text.count("<svg") == 2 and "UTM zone 10N" in text


def test_with_no_plots_it_gives_the_metrics_on_round_coordinates(run, tmp_path):
    heights = np.tile(np.float32([0, 10, 20, 30]), (60, 20))
    corner = ORIGIN[0] + 8, 1, 0, ORIGIN[1], 0, -1
    path = write_raster(tmp_path / "chm.tif", heights, transform=corner)
    result = run("areamodel", INPUT=path, OUTPUT_METRICS=tmp_path / "metrics.tif")
    for name in ("OUTPUT", "OUTPUT_METRICS"):
        assert band_names(result[name]) == list(METRIC_NAMES)
        assert result.layer(name).extent().xMinimum() == pytest.approx(ORIGIN[0])
        assert read_raster(result[name])[0].tolist() == [[15] * 5] * 3
    assert result["RMSE"] is None


def test_a_saved_model_maps_the_next_block_alike_from_heights_or_metrics(run, estate, tmp_path):
    model, metrics, block = (tmp_path / name for name in ("m.json", "metrics.tif", "block.tif"))
    first = run("areamodel", **estate, OUTPUT_MODEL=model, OUTPUT_METRICS=metrics, TILE_SIZE=64)
    whole = read_raster(first["OUTPUT"])
    assert json.loads(model.read_text("utf-8"))["rmse"] == first["RMSE"]
    gdal.Translate(str(block), str(estate["INPUT"]), srcWin=[107, 0, 253, 240])
    again = run("areamodel", INPUT=block, MODEL=model, OUTPUT_STANDS="memory:")
    np.testing.assert_array_equal(read_raster(again["OUTPUT"])[..., 1:], whole[..., 6:])
    assert "No interval" in again.column("note", "OUTPUT_STANDS")[0]
    from_metrics = run("areamodel", INPUT=metrics, MODEL=model)
    np.testing.assert_allclose(read_raster(from_metrics["OUTPUT"]), whole, rtol=1e-5)


def test_a_model_of_version_1_still_predicts(run, tmp_path):
    heights = write_raster(
        tmp_path / "chm.tif", np.kron(np.float32([[0, 9, 20]]), np.ones((20, 20)))
    )
    result = run("areamodel", INPUT=heights, MODEL=STORED, RASTER_TYPE=1)
    predicted, flags = read_raster(result["OUTPUT"])[:, 0]
    saved = json.loads(STORED.read_text("utf-8"))
    roots = saved["intercept"] + saved["slopes"]["h_p75"] * np.array([9, 20])
    assert predicted == pytest.approx([0, *(saved["factor"] * roots**2)])
    assert flags.tolist() == [0, 0, 1]


def test_another_tools_metrics_and_centres_with_no_radius(run, tmp_path):
    bands = np.random.default_rng(0).uniform(5, 30, (3, 5, 6)).astype(np.float32)
    bands[0, 0, 0] = bands[:, 4, 5] = np.nan
    centres = [
        Point(ORIGIN[0] + 25 * c + 12.5, ORIGIN[1] - 25 * r - 12.5) for r, c in np.ndindex(4, 6)
    ]
    values = (20 + 7 * bands[2, :4].ravel().astype(float)).tolist()
    result = run(
        "areamodel",
        INPUT=write_raster(tmp_path / "metrics.tif", bands, 25),
        FIELD_PLOTS=write_layer(tmp_path / "plots.gpkg", centres, g=values),
        FIELD="g",
    )
    expected = np.nan_to_num(20 + 7 * bands[2], nan=-9999)
    np.testing.assert_allclose(read_raster(result["OUTPUT"])[0], expected, rtol=1e-4)
    assert any("not used: band_1." in warning for warning in result.log.warnings)


def test_blanks_codes_and_a_felled_plot_are_named_in_the_log_and_the_report(run, edited, tmp_path):
    report = tmp_path / "report.html"
    result = run("areamodel", **edited({2: "", 5: -9999, 18: 12}), OUTPUT_REPORT=report)
    for said in ("vol_m3_ha: 2, 5.", "fit badly: 18 (measured 12,"):
        assert said in " ".join(result.log.warnings) and said in report.read_text("utf-8")


def test_it_warns_when_the_heights_explain_nothing(run, edited):
    noise = np.random.default_rng(0).uniform(150, 250, 24)
    result = run("areamodel", **edited(dict(enumerate(noise, 1))))
    assert any("explain little or nothing" in warning for warning in result.log.warnings)


@pytest.mark.parametrize(
    ("values", "count", "changes", "said"),
    [
        ({}, 4, {}, "Too few plots: 4 can be used, and it takes at least 5"),
        ({3: "felled"}, 24, {}, "'felled' for vol_m3_ha"),
        (dict.fromkeys(range(1, 25), "NA"), 24, {}, "No plot of plots.* has a value of vol_m3_ha"),
        ({}, 24, {"FIELD": "volume"}, "no field 'volume'"),
        ({}, 24, {"FIELD": None}, "Choose the measured field"),
        ({}, 24, {"FIELD_PLOTS": None}, "set FIELD_PLOTS"),
        ({}, 24, {"CELL_SIZE": 1}, r"too small.*\(CELL_SIZE\)"),
    ],
)
def test_bad_plots_and_settings_are_refused(run, edited, values, count, changes, said):
    with pytest.raises(QgsProcessingException, match=said):
        run("areamodel", **{**edited(values, count), **changes})


def test_plots_off_the_data_are_refused(run, estate, tmp_path):
    far = [box(x, 4e6, x + 20, 4e6 + 20) for x in range(400_000, 400_200, 20)]
    plots = write_layer(tmp_path / "far.gpkg", far, vol_m3_ha=[100.0] * 10)
    with pytest.raises(QgsProcessingException, match=r"No plot lies on the data of chm\.tif"):
        run("areamodel", **{**estate, "FIELD_PLOTS": plots})


def test_a_surface_model_is_named_as_one(run, tmp_path):
    heights = np.random.default_rng(0).uniform(0, 1, (80, 80)) + np.linspace(900, 990, 80)
    try:
        said = run("areamodel", INPUT=write_raster(tmp_path / "dsm.tif", heights)).log.warnings
    except QgsProcessingException as error:
        said = [str(error)]
    assert any("terrain" in message for message in said)


def test_neon_biomass_is_no_worse_than_a_line_and_closed_hardwoods_are_warned_of(plugin, plots):
    from crownwise.tools.accuracy.area import LEAST_EXPLAINED, neon_site

    sites = sorted(plots.glob("field/ground/neon_*"))
    checks = {site.name: neon_site(site, "biomass_t_ha") for site in sites}
    ours, line = np.mean([[one.relative_rmse for one in pair] for pair in checks.values()], axis=0)
    assert ours <= line == pytest.approx(0.43, abs=0.005)
    warned = {name for name, (ours, _) in checks.items() if ours.explained < LEAST_EXPLAINED}
    assert {"neon_bart", "neon_mlbs"} <= warned and len(warned) <= 4
