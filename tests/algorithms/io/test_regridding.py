import numpy as np
import pytest
from files import ORIGIN, reference, write_raster

from crownwise.algorithms.io.frame import Frame
from crownwise.algorithms.io.raster import open_raster
from crownwise.algorithms.io.regridding import Regridded
from crownwise.core import CrownwiseError
from crownwise.core.scene import Window


def test_a_raster_on_finer_pixels_that_reach_past_its_edge(tmp_path):
    raster = open_raster(write_raster(tmp_path / "r.tif", np.float32([[1, 2], [3, 4]])))
    frame = Frame(raster.frame.crs, (ORIGIN[0] + 0.5, 0.5, 0, ORIGIN[1], 0, -0.5))
    values = Regridded(raster, frame, (4, 4), 0.5).read(Window(1, 0, 3, 4))
    np.testing.assert_array_equal(values, [[[1, 2, 2, np.nan], [3, 4, 4, np.nan]]])
    with pytest.raises(CrownwiseError, match="not in the CRS"):
        Regridded(raster, Frame(reference("EPSG:3857").ExportToWkt()), (4, 4), 0.5)
