"""Rasters as analysts bring them, in every algorithm that reads one."""

from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from files import ORIGIN
from osgeo import gdal
from qgis.core import QgsProcessingException
from untidy.jobs import JOBS, changed, each_case, each_job, perform, reaching, refusal
from untidy.site import PIXEL, SIDE, Map, Raster, Site, clean_inputs

IMAGES = "image", "orchard"
RASTERS = *IMAGES, "heights", "plantation", "labels", "classes", "radar"


def gap(raster):
    """A bite out of the eastern side, 8 m deep and 20 m long."""
    shape = raster.values.shape[-2:]
    rows, columns = np.indices(shape) * SIDE / np.reshape(shape, (2, 1, 1))
    return (columns >= 40) & (rows >= 12) & (rows < 32)


def gap_holds(value, raster, declared=True):
    values = np.where(gap(raster), np.float32(value), raster.values.astype(np.float32))
    return replace(raster, values=values, nodata=value if declared else None)


def under_gap(raster):
    """Values that would be found if the gap were not heeded."""
    return np.where(gap(raster), raster.values[..., ::-1], raster.values)


def with_alpha(raster):
    opacity = np.where(gap(raster), 0, 255).astype(raster.values.dtype)
    bands = np.array([*under_gap(raster).reshape(-1, *opacity.shape), opacity])
    return replace(raster, values=bands, ends_in_alpha=True)


NAN = changed(partial(gap_holds, np.nan, declared=False), *RASTERS)
NODATA = {
    "-9999": changed(partial(gap_holds, -9999), *RASTERS),
    "undeclared -9999": changed(partial(gap_holds, -9999, declared=False), *RASTERS),
    "undeclared -3.4e38": changed(partial(gap_holds, -3.4e38, declared=False), *RASTERS),
    "mask band": changed(lambda r: replace(r, values=under_gap(r), shown=~gap(r)), *RASTERS),
    "alpha": changed(with_alpha, *RASTERS),
}


@each_job(*RASTERS)
def test_nothing_is_found_in_nodata_and_the_rest_is_as_before(outcome, job):
    found = outcome(job, "NaN", NAN)
    if job == "inventory":  # Its trees are given, but ground with no data is not counted.
        areas = found.tables["OUTPUT_STANDS"].columns["data_ha"]
        assert areas == pytest.approx([31 * 48 / 1e4, (17 * 48 - 8 * 20) / 1e4])
        return
    if job == "comparecrowns":  # Its trees are given, and those on nodata are unsure.
        (x, y), why = found.tables["OUTPUT"].places.T, found.tables["OUTPUT"].columns["change_why"]
        assert set(np.array(why)[(x > 40.5) & (y < -12.5) & (y > -31.5)]) == {"nodata"}
        assert set(np.array(why)[x < 38]) == {None}
        return
    found.assert_alike(outcome(job), share=0.75)
    if "OUTPUT" in found.images:
        assert np.isnan(found.images["OUTPUT"][24:64, 80:]).all()
    elif job.startswith("classifycrowns"):  # Its crowns are given, and those there get no class.
        x, y = found.tables["OUTPUT"].places.T
        classes = np.array(found.tables["OUTPUT"].columns["class"])
        assert set(classes[(x > 43) & (y < -15) & (y > -29)]) == {None}
        assert all(classes[x < 39])
    elif job != "mergeisols polygons":  # Its crowns are the ISOLs', wherever those lie.
        x, y = found.tables["OUTPUT"].places.T
        assert not np.any((x > 40.5) & (y < -12.5) & (y > -31.5))


@each_case(NODATA)
def test_every_kind_of_nodata_reads_as_nan(outcome, fault, job):
    outcome(job, fault, NODATA[fault]).assert_same(outcome(job, "NaN", NAN))


def collared(value, raster):
    """A strip along the northern and eastern sides, which is nodata if `value` is None."""
    rows, columns = np.indices(raster.values.shape[-2:])
    collar = (rows < 3) | (columns > 90 - rows // 8)
    values = np.where(collar, np.float32(np.nan if value is None else value), raster.values)
    return replace(raster, values=values.astype(np.float32))


FILLED = *IMAGES, "heights", "plantation"
FILLS = {
    "black": changed(partial(collared, 0), *IMAGES),
    "254": changed(partial(collared, 254), *FILLED),
    "-99": changed(partial(collared, -99), "heights", "plantation"),
}


@each_case(FILLS)
def test_undeclared_fill_reads_as_nodata(outcome, fault, job):
    declared = changed(partial(collared, None), *FILLED)
    found = outcome(job, f"{fault} fill", lambda: declared() | FILLS[fault]())
    found.assert_same(outcome(job, "collar", declared))


def holed(raster):
    values = raster.values.astype(np.float32)
    values[..., 7::11, 5::13] = values[..., 8::11, 5::13] = np.nan
    return replace(raster, values=values)


@each_job(*RASTERS)
def test_holes_inside_crowns(outcome, job):
    outcome(job, "holes", changed(holed, *RASTERS)).assert_alike(outcome(job))


ALL_NODATA = changed(lambda r: replace(r, values=np.zeros_like(r.values), nodata=0), *RASTERS)


@each_job(*RASTERS)
def test_all_nodata_gives_empty_outputs_with_their_fields_and_a_warning(outcome, job):
    if job == "mergeisols polygons":
        with pytest.raises(QgsProcessingException, match=r"image\.tif has no data under isols"):
            outcome(job, "all nodata", ALL_NODATA)
        return
    if job == "areamodel":
        with pytest.raises(QgsProcessingException, match="No plot lies on the data of heights"):
            outcome(job, "all nodata", ALL_NODATA)
        return
    if job == "comparecrowns":
        with pytest.raises(QgsProcessingException, match=r"heights\.tif holds nothing but nodata"):
            outcome(job, "all nodata", ALL_NODATA)
        return
    if job == "inventory":
        assert "have no figures" in outcome(job, "all nodata", ALL_NODATA).warnings
        return
    if job == "classifycrowns":
        with pytest.raises(QgsProcessingException, match="and on the image"):
            outcome(job, "all nodata", ALL_NODATA)
        return
    if job == "classifycrowns dead":
        found = outcome(job, "all nodata", ALL_NODATA)
        assert "on nodata" in found.warnings and not any(found.tables["OUTPUT"].columns["class"])
        return
    assert_empty(outcome(job, "all nodata", ALL_NODATA), outcome(job))


def assert_empty(found, clean):
    assert found.is_empty
    assert not any(found.numbers.values())
    assert found.warnings
    for name, table in clean.tables.items():
        assert list(found.tables[name].columns) == list(table.columns)


def bare_ground():
    noise = np.random.default_rng(0).normal(size=(3, int(SIDE / PIXEL), int(SIDE / PIXEL)))
    return {
        "image": Raster((np.array([160, 148, 120])[:, None, None] + noise).astype(np.uint8)),
        "heights": Raster(np.abs(noise[0]).astype(np.float32) / 10),
        "plantation": Raster(np.zeros(noise.shape[1:], np.float32)),
        "labels": Raster(np.zeros(noise.shape[1:], np.int32)),
        "classes": Raster(np.full(noise.shape[1:], 2, np.uint8)),
    }


@each_job("heights", "plantation", "classes")
def test_ground_with_no_trees_gives_empty_outputs_and_a_warning(outcome, job):
    if job == "areamodel":
        assert "Nothing in heights.tif is 2 m high" in outcome(job, "bare", bare_ground).warnings
        return
    if job == "comparecrowns":
        assert "are unsure" in outcome(job, "bare", bare_ground).warnings
        return
    if job == "inventory":
        assert "lower than the lowest canopy" in outcome(job, "bare", bare_ground).warnings
        return
    assert_empty(outcome(job, "bare", bare_ground), outcome(job))


@pytest.mark.parametrize("job", ["mapcrowns image", "delineateisols image"])
def test_an_image_with_no_trees_gives_empty_outputs_and_a_warning(outcome, job):
    assert_empty(outcome(job, "bare", bare_ground), outcome(job))


def stored(raster, dtype, factor, offset=0, declared=False):
    values = raster.values.astype(float) * factor + offset
    values = (values.round() if np.issubdtype(dtype, np.integer) else values).astype(dtype)
    scaling = {"scale": 1 / factor, "offset": -offset / factor} if declared else {}
    return replace(raster, values=values, **scaling)


def with_fourth_band(band, raster):
    return replace(raster, values=np.array([*raster.values, band(raster.values)]))


UNITS = {
    "RGBA": changed(partial(with_fourth_band, lambda rgb: np.full_like(rgb[0], 255)), *IMAGES),
    "16-bit": changed(lambda r: stored(r, np.uint16, 256), *IMAGES),
    "reflectance": changed(lambda r: stored(r, np.float32, 1 / 512), *IMAGES),
    "scale and offset": changed(
        lambda r: stored(r, np.int32, 4, 1000, declared=True), *IMAGES, "labels", "classes"
    ),
    "centimetres": changed(
        lambda r: stored(r, np.int16, 100, declared=True), "heights", "plantation"
    ),
}


@each_case(UNITS)
def test_the_units_of_the_values_change_nothing(outcome, fault, job):
    outcome(job, fault, UNITS[fault]).assert_same(outcome(job))


@pytest.mark.parametrize(
    ("job", "option", "metres"),
    [
        *((job, 2, 0.3048) for job in reaching("heights", "plantation")),
        ("mapcrowns heights", 3, 0.01),
        ("presumedtrees", 4, 0.1),
    ],
)
def test_heights_in_a_unit_that_the_file_does_not_declare(
    outcome, run, site_for, option, metres, job
):
    in_unit = changed(lambda r: stored(r, np.float64, 1 / metres), "heights", "plantation")
    perform(job, site_for(metres, in_unit), run, Z_UNIT=option).assert_same(outcome(job))


@pytest.mark.parametrize("job", ["mapcrowns heights", "presumedtrees", "heightclusters"])
def test_heights_in_feet_that_pass_for_metres_are_pointed_out(outcome, job):
    in_feet = changed(lambda r: stored(r, np.float64, 1 / 0.3048), "heights", "plantation")
    assert "If the heights are in feet" in outcome(job, 0.3048, in_feet).warnings
    assert "feet" not in outcome(job).warnings


@each_job(*IMAGES)
def test_a_colour_table_is_pointed_out(run, tmp_path, job):
    site = Site(tmp_path, **changed(lambda r: replace(r, values=r.values[0]), *IMAGES)())
    table = gdal.ColorTable()
    table.CreateColorRamp(0, (0, 60, 0), 255, (255, 200, 160))
    for name in IMAGES:
        dataset = gdal.Open(site.path(name), gdal.GA_Update)
        dataset.GetRasterBand(1).SetColorTable(table)
    del dataset
    if job == "classifycrowns dead":
        assert "by red, green and blue" in refusal(perform, job, site, run)
        return
    assert "has a colour table" in perform(job, site, run).warnings


@each_job(*IMAGES)
def test_infrared_is_not_taken_for_alpha(outcome, job):
    def infrared(rgb):
        noise = np.random.default_rng(0).normal(0, 4, rgb[1].shape)
        return np.clip(2.0 * rgb[1] - rgb[0] - 60 + noise, 0, 255).astype(np.uint8)

    assert np.mean(infrared(clean_inputs()["image"].values) == 0) > 0.1
    found = outcome(job, "infrared", changed(partial(with_fourth_band, infrared), *IMAGES))
    if job.startswith(("count", "classify")):  # These learn from the fourth band too.
        found.assert_alike(outcome(job), share=0.95)
        assert not any(np.isnan(image).any() for image in found.images.values())
    else:
        found.assert_same(outcome(job))


def regridded(raster, values, matrix):
    """`matrix` leads from the new columns and rows to the old ones."""
    grid = np.array(raster.grid) @ [*matrix, (0, 0, 1)]
    return replace(raster, values=values, grid=grid.tolist())


def south_up(r):
    return regridded(r, r.values[..., ::-1, :], [(1, 0, 0), (0, -1, r.values.shape[-2])])


def repeated(down, across, r):
    values = r.values.repeat(down, -2).repeat(across, -1)
    return regridded(r, values, [(1 / across, 0, 0), (0, 1 / down, 0)])


@each_job(*RASTERS)
def test_rotated(outcome, job):
    turned = Map(matrix=((0.8, 0.6, ORIGIN[0]), (-0.6, 0.8, ORIGIN[1])))
    found = copy(outcome(job, "rotated", on=turned))
    if job == "comparecrowns":  # Its shift is east and north, and turns with the map.
        x, y = np.linalg.solve(turned.square[:2, :2], [found.numbers[f"SHIFT_{a}"] for a in "XY"])
        assert [x, y] == pytest.approx([outcome(job).numbers[f"SHIFT_{a}"] for a in "XY"], abs=0.02)
        found.numbers = outcome(job).numbers
    found.assert_same(outcome(job))


@each_job(*RASTERS)
def test_south_up(outcome, job):
    outcome(job, "south-up", changed(south_up, *RASTERS)).assert_same(outcome(job))


@each_job(*RASTERS)
@pytest.mark.parametrize("times", [(1, 2), (3, 3)], ids=["oblong", "upsampled"])
def test_oblong_and_upsampled_pixels(outcome, job, times):
    # A few trees on a cluster's rim go in or out when their tops move by part of a pixel.
    share = 0.7 if job == "heightclusters" else 0.8
    outcome(job, times, changed(partial(repeated, *times), *RASTERS)).assert_alike(
        outcome(job), share
    )


def cones(ceiling=99, repeat=1):
    """Sixteen trees of 20 m on a square grid, as heights and as a grey image in colour."""
    distance = np.hypot(*(np.indices((96, 96)) % 24 - 12)) * PIXEL
    heights = np.minimum(np.where(distance <= 4, 20 - 1.5 * distance, 0), ceiling)
    image = np.array([heights * gain + floor for gain, floor in ((5, 40), (9, 35), (3, 30))])
    rasters = {"heights": Raster(heights.astype(np.float32)), "image": Raster(image.astype("u1"))}
    return {name: repeated(repeat, repeat, raster) for name, raster in rasters.items()}


TOPS = {"flat": partial(cones, 14), "saturated": partial(cones, 17), "4x": partial(cones, 99, 4)}


@pytest.mark.parametrize("fault", TOPS)
@pytest.mark.parametrize("job", [*list(JOBS)[:4], "presumedtrees"])
def test_each_tree_has_one_top(run, site_for, fault, job):
    places = perform(job, site_for(fault, TOPS[fault]), run, MASK=None).tables["OUTPUT"].places
    assert len(places) == 16
    assert np.abs(places) % 12 == pytest.approx(6.25, abs=0.5)


ELEVATIONS = changed(lambda r: replace(r, values=r.values + 1181), "heights", "plantation")


@pytest.mark.parametrize("job", ["presumedtrees", "heightclusters"])
def test_elevations_give_heights_where_the_ground_shows(outcome, job):
    found, clean = outcome(job, "elevations", ELEVATIONS), outcome(job)
    field = "height_m" if job == "presumedtrees" else "h_mean_m"
    heights, expected = (each.tables["OUTPUT"].columns[field] for each in (found, clean))
    assert sorted(heights) == pytest.approx(sorted(expected), abs=0.2)


@pytest.mark.parametrize("job", ["mapcrowns heights", "mergeisols labels"])
def test_elevations_give_crowns_with_heights_above_the_ground(outcome, job):
    crowns = outcome(job, "elevations", ELEVATIONS).tables["OUTPUT"]
    assert len(crowns) == pytest.approx(len(outcome(job).tables["OUTPUT"]), rel=0.25)
    if "height_m" in crowns.columns:
        ours, theirs = (t.columns["height_m"] for t in (crowns, outcome(job).tables["OUTPUT"]))
        assert np.median(ours) == pytest.approx(np.median(theirs), abs=1)
