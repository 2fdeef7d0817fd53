"""The whole site in another CRS or in none, and its layers in another CRS than its rasters."""

from dataclasses import replace

import pytest
from files import UTM
from untidy.jobs import changed, each_job, reaching
from untidy.site import Map

FOOT = 1200 / 3937
# Metres to a degree east and north at 60° N, and Web Mercator's units to a degree there.
EAST, NORTH, EQUATOR = 55_800.0, 111_412.3, 111_319.49
MAPS = {
    "degrees": Map("EPSG:4326", ((1 / EAST, 0, 9), (0, 1 / NORTH, 60))),
    "US feet": Map("EPSG:2227", ((1 / FOOT, 0, 6.5e6), (0, 1 / FOOT, 2e6))),
    "Web Mercator": Map("EPSG:3857", ((EQUATOR / EAST, 0, 1e6), (0, 2 * EQUATOR / NORTH, 8399738))),
    "custom": Map("+proj=tmerc +lat_0=48 +lon_0=-121.7 +ellps=GRS80", ((1, 0, 900), (0, 1, 700))),
    "no CRS": Map(None, ((1, 0, 0), (0, 1, 0))),
}


@each_job()
@pytest.mark.parametrize("name", MAPS)
def test_lengths_and_areas_are_true_metres(outcome, name, job):
    found = outcome(job, name, on=MAPS[name])
    may_be_feet = name == "US feet" and job in reaching("heights", "plantation")
    assert ("If they are in feet too" in found.warnings) == may_be_feet
    if job == "canopyheight":  # Its pixels start from round coordinates.
        found.assert_alike(outcome(job), share=0.7)
    elif job == "heightclusters":  # Rounding decides which corners its outlines keep.
        found.assert_alike(outcome(job), share=0.99)
    else:
        found.assert_same(outcome(job))


AREAS = "area", "stands", "examples", "samples"


@each_job(*AREAS)
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:2285"])
def test_other_layers_in_another_crs_are_reprojected(outcome, crs, job):
    moved = changed(lambda layer: replace(layer, saved_as=(".gpkg", "-t_srs", crs)), *AREAS)
    outcome(job, crs, moved).assert_same(outcome(job))


@pytest.mark.parametrize(("job", "name"), [("assess crowns", "crowns"), ("assess stems", "stems")])
def test_a_reference_in_another_crs_is_reprojected(outcome, job, name):
    moved = changed(lambda layer: replace(layer, saved_as=(".gpkg", "-t_srs", "EPSG:4326")), name)
    outcome(job, f"{name} in degrees", moved).assert_same(outcome(job))


@each_job(*AREAS)
def test_on_a_photograph_other_layers_coordinates_are_taken_as_they_stand(outcome, job):
    in_utm = changed(lambda layer: replace(layer, saved_as=(".gpkg", "-a_srs", UTM)), *AREAS)
    outcome(job, "photograph", in_utm, MAPS["no CRS"]).assert_same(outcome(job))


@each_job(*AREAS, "isols", "clusters", "crowns", "stems")
def test_geojson_in_a_plots_own_metres_is_not_taken_for_degrees(outcome, job):
    names = *AREAS, "isols", "clusters", "crowns", "stems"
    as_geojson = changed(lambda layer: replace(layer, saved_as=(".geojson",)), *names)
    outcome(job, "GeoJSON", as_geojson, MAPS["no CRS"]).assert_same(outcome(job))
