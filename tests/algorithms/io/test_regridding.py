import numpy as np
import pytest
from files import ORIGIN, reference, write_raster
from osgeo import gdal

from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.rasters.regridding import Regridded
from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core import CrownwiseError
from crownwise.core.raster.scene import Window


def test_a_raster_on_finer_pixels_that_reach_past_its_edge(tmp_path):
    raster = open_raster(write_raster(tmp_path / "r.tif", np.float32([[1, 2], [3, 4]])))
    frame = Frame(raster.frame.crs, (ORIGIN[0] + 0.5, 0.5, 0, ORIGIN[1], 0, -0.5))
    values = Regridded(raster, frame, (4, 4), 0.5).read(Window(1, 0, 3, 4))
    np.testing.assert_array_equal(values, [[[1, 2, 2, np.nan], [3, 4, 4, np.nan]]])


def test_a_raster_in_another_crs_is_read_as_gdal_warps_it(tmp_path):
    path = write_raster(tmp_path / "r.tif", np.arange(1, 6401, dtype=np.float32).reshape(80, 80))
    warped = gdal.Warp(
        "", path, format="MEM", dstSRS="EPSG:3005", dstNodata=np.nan, errorThreshold=0
    )
    expected = warped.ReadAsArray()
    frame = Frame(warped.GetProjection(), warped.GetGeoTransform())
    scene = Regridded(open_raster(path), frame, expected.shape, 1)
    (values,) = scene.read(Window(0, 0, *expected.shape))
    assert np.isclose(values, expected, equal_nan=True).mean() > 0.999
    np.testing.assert_array_equal(scene.read(Window(35, 9, 70, 50))[0], values[35:70, 9:50])


def test_a_grid_that_is_off_the_earth_is_refused(tmp_path):
    raster = open_raster(write_raster(tmp_path / "r.tif", np.float32([[1]])))
    frame = Frame(reference("EPSG:4326").ExportToWkt(), raster.frame.transform)
    with pytest.raises(CrownwiseError, match="cannot be reprojected"):
        Regridded(raster, frame, (4, 4), 1).read(Window(0, 0, 4, 4))
