"""Rasters that are out of register, or are not the kind of heights that they are given as."""

from dataclasses import replace

import numpy as np
import pytest
from untidy.jobs import changed, each_job, perform
from untidy.site import PIXEL, Raster


def moved(raster):
    """The same pixels, placed 2 m east and 1.5 m north."""
    return replace(raster, grid=((PIXEL, 0, 2), (0, -PIXEL, 1.5)))


def test_heights_off_the_image_are_moved_onto_it(outcome):
    found = outcome("mapcrowns both", "moved", changed(moved, "heights"))
    clean = outcome("mapcrowns both")
    found.assert_alike(clean, share=0.85)
    assert "The heights in heights" in found.infos and "m up) off the image" in found.infos
    assert "are in register" in clean.infos and not found.warnings


def test_heights_of_another_place_are_named(outcome):
    turned = changed(lambda r: replace(r, values=r.values[::-1, ::-1]), "heights")
    warnings = outcome("mapcrowns both", "turned", turned).warnings
    assert "trees in heights" in warnings and "do not match" in warnings


def with_bands_apart(raster):
    red, green, blue = raster.values
    return replace(raster, values=np.array([np.roll(red, 3, 1), green, np.roll(blue, -2, 0)]))


@each_job("image", "orchard")
def test_bands_out_of_register_are_aligned(outcome, job):
    found = outcome(job, "bands apart", changed(with_bands_apart, "image", "orchard"))
    assert "Band 1 of" in found.infos and "1.5 m right, 0.0 m down) off band 2" in found.infos
    assert "Band 3 of" in found.infos and "1.0 m up) off band 2" in found.infos
    assert "off band" not in outcome(job).infos
    found.assert_alike(outcome(job), 0.85)


def terrain(level):
    y, x = np.indices((96, 96)) * PIXEL
    land = level + 0.3 * x + 2 * np.sin(x / 9) * np.cos(y / 12)
    land += np.random.default_rng(0).normal(0, 0.04, land.shape)
    return dict.fromkeys(["heights", "plantation"], Raster(land.astype(np.float32)))


@each_job("heights", "plantation")
@pytest.mark.parametrize("level", [3, 800])
def test_a_terrain_model_is_named(outcome, job, level):
    found = outcome(job, f"terrain at {level}", lambda: terrain(level))
    assert "looks like a terrain model" in found.warnings
    assert "ground in heights" in found.warnings or "ground in plantation" in found.warnings
    assert "terrain model" not in outcome(job).warnings
    if job == "mapcrowns both":
        assert len(found.tables["OUTPUT"]) > 0.7 * len(outcome(job).tables["OUTPUT"])
        assert set(found.tables["OUTPUT"].columns["height_m"]) == {None}
    elif job in ("mapcrowns heights", "presumedtrees", "heightclusters"):
        assert found.is_empty


def on_a_slope(raster):
    surface = raster.values + 0.2 * PIXEL * np.arange(96, dtype=np.float32)
    return replace(raster, values=surface - np.median(surface))


AROUND_ZERO = changed(on_a_slope, "heights")


@pytest.mark.parametrize("job", ["mapcrowns heights", "presumedtrees", "inventory"])
def test_a_surface_model_around_zero_gives_heights_above_its_ground(outcome, job):
    found = outcome(job, "around zero", AROUND_ZERO).tables["OUTPUT"].columns["height_m"]
    clean = outcome(job).tables["OUTPUT"].columns["height_m"]
    assert len(found) == pytest.approx(len(clean), rel=0.2)
    assert np.median(found) == pytest.approx(np.median(clean), abs=1)


def test_the_inventory_can_be_told_that_heights_are_no_surface_model(outcome, run, site_for):
    def raised():
        return changed(lambda r: replace(r, values=r.values + 7), "heights")()

    guessed, clean = outcome("inventory", "thicket", raised), outcome("inventory")
    assert "FIND_TERRAIN" in guessed.warnings
    told = perform("inventory", site_for("thicket", raised), run, FIND_TERRAIN=False)
    heights, lower = (each.tables["OUTPUT"].columns["height_m"] for each in (told, clean))
    assert heights == pytest.approx(np.add(lower, 7), abs=0.02)
