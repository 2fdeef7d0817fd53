"""Plots with a measured value and no stems."""

import numpy as np
import pytest
from files import ORIGIN, write_raster
from qgis.core import QgsProcessingContext

from crownwise.algorithms import parameters as p
from crownwise.algorithms.base import Algorithm
from crownwise.algorithms.io.field.plots import plot_parameters, read_plots
from crownwise.algorithms.io.inputs import Inputs
from crownwise.core import CrownwiseError, Progress


class Reader(Algorithm):
    def definitions(self):
        plots = p.features("FIELD_PLOTS", "Plots", [p.TABLE])
        return [p.raster("INPUT", "Heights"), plots, p.text("FIELD", "Field"), *plot_parameters()]


@pytest.fixture
def read(plugin, tmp_path):
    def read_table(header, *rows):
        lines = [f"{ORIGIN[0] + x},{ORIGIN[1] - 20},{rest}" for x, rest in rows]
        (tmp_path / "plots.csv").write_text("\n".join([f"x,y,{header}", *lines]))
        given = {"FIELD_PLOTS": str(tmp_path / "plots.csv"), "FIELD": "volume"}
        given["INPUT"] = write_raster(tmp_path / "chm.tif", np.ones((4, 4)), 0.5)
        warnings, algorithm = [], Reader()
        algorithm.initAlgorithm()
        inputs = Inputs(algorithm, given, QgsProcessingContext(), Progress(warn=warnings.append))
        plots = read_plots(inputs, inputs.scene("INPUT").frame, 0.5)
        return plots, plots.values(inputs, "FIELD"), " ".join(warnings)

    return read_table


def test_a_table_of_centres_takes_the_rasters_crs(read):
    plots, values, warnings = read("plot,area_m2,volume", (10, "A,400,210"), (60, "B,500,0"))
    assert plots.centres == pytest.approx(np.array([[20, 40], [120, 40]]))
    assert plots.hectares == pytest.approx([0.04, 0.05])
    assert (plots.names, values.tolist(), warnings) == (["A", "B"], [210, 0], "")


def test_earlier_visits_repeats_and_codes_are_left_out_and_named(read):
    rows = [(10, "A,9,2015,100"), (13, "A,9,2020,150"), (60, "B,9,2015,9999")]
    rows += [(90, "C,9,2020,80"), (90, "D,9,2020,80"), (200, "A,9,2015,70")]
    plots, values, warnings = read("plot,radius,year,volume", *rows)
    assert plots.names == [*"ABCA"] and values == pytest.approx([150, np.nan, 80, 70], nan_ok=True)
    for words in ("only the last year", "another are left out: D", "9999 in volume", "volume: B"):
        assert words in warnings


def test_text_in_the_field_and_an_area_for_a_radius(read):
    with pytest.raises(CrownwiseError, match="'much' for volume"):
        read("radius,volume", (10, "9,much"))
    assert "a radius of 400 m" in read("radius,volume", (10, "400,1"))[2]
