"""Class names and bands as analysts bring them, in every algorithm that learns from samples."""

from dataclasses import replace

import numpy as np
import pytest
from shapely.geometry import Point
from untidy.jobs import changed, each_job, perform, reaching
from untidy.site import MARKUP, Site

# The spellings of soil and of tree in the layer, and the class to count as it is typed.
NAMES = {
    "other scripts": (["Земля"], ["樹木"], "樹木"),
    "case and spaces": (["bare soil", "Bare  Soil"], ["Écorce", " écorce "], "e\u0301corce"),
    "whole numbers": ([0], [1], "1"),
    "real numbers": ([0.0], [1.0], "1"),
    "markup": (["'; --"], [MARKUP], MARKUP),
}


def named(soil, tree, layer):
    spellings = {"soil": soil, "tree": tree}
    kinds = [spellings[k][n % len(spellings[k])] for n, k in enumerate(layer.columns["kind"])]
    return replace(layer, columns={"kind": kinds})


@each_job("samples")
@pytest.mark.parametrize("names", NAMES)
def test_any_names_give_the_same_result(outcome, run, site_for, names, job):
    soil, tree, target = NAMES[names]
    site = site_for(names, changed(lambda layer: named(soil, tree, layer), "samples"))
    perform(job, site, run, TARGET_CLASS=target).assert_same(outcome(job))


def test_a_name_in_any_script_reaches_the_next_stage(run, site_for, tmp_path):
    site = site_for("scripts", changed(lambda layer: named(["Земля"], ["樹木"], layer), "samples"))
    classes = tmp_path / "classes.tif"
    perform("classifypixels", site, run, TARGET_CLASS="", OUTPUT=classes)
    counts = [
        run("clusterpixels", INPUT=classes, TARGET_CLASS=name)["CLUSTER_COUNT"]
        for name in ("樹木", "ЗЕМЛЯ")
    ]
    assert counts == [36, 1]


@each_job("samples")
def test_a_class_of_one_pixel(outcome, job):
    def with_stone(layer):
        stone = Point(40.25, -40.25).buffer(0.1)
        return replace(layer.plus(stone), columns={"kind": [*layer.columns["kind"], "xeric"]})

    found = outcome(job, "one pixel", changed(with_stone, "samples"))
    if job == "classifypixels":
        assert "'xeric' has too few pixels" in found.warnings
        assert np.array_equal(found.images["OUTPUT"] == 2, outcome(job).images["OUTPUT"] == 2)
    else:
        found.assert_alike(outcome(job), share=0.99)


@each_job("orchard")
def test_identical_bands(outcome, job):
    grey = changed(lambda raster: replace(raster, values=raster.values[[0, 0, 0]]), "orchard")
    found = outcome(job, "grey", grey)
    found.assert_alike(outcome(job), share=0.99)
    assert job == "counttrees" or "Band 2 is constant or repeats" in found.warnings


# Telling dead trees takes colour.
@pytest.mark.parametrize("job", [job for job in reaching("image") if job != "classifycrowns dead"])
def test_a_grey_image_in_three_bands_maps_as_in_one(run, tmp_path, job):
    found = []
    for bands in ([1, 1, 1], [1]):
        (folder := tmp_path / str(len(bands))).mkdir()
        grey = changed(lambda image, kept=bands: replace(image, values=image.values[kept]), "image")
        found.append(perform(job, Site(folder, **grey()), run))
    found[0].assert_alike(found[1], share=0.99)
