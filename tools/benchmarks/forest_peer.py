"""The script that an analyst would write: forest_peer.py HEIGHTS DIAMETER CROWNS.gpkg"""

from __future__ import annotations

import sys

import numpy as np
from osgeo import gdal, gdal_array, ogr
from scipy import ndimage
from skimage.filters import gaussian
from skimage.segmentation import watershed


def map_crowns(source: str, diameter: str, destination: str) -> None:
    raster = gdal.Open(source)
    heights = np.fmax(raster.ReadAsArray(), 0)
    across = float(diameter) / raster.GetGeoTransform()[1]
    smooth, canopy = gaussian(heights, 0.08 * across), heights > 2
    # scikit-image's `peak_local_max` would thin the tops in a loop, and flatter Crownwise.
    window = 2 * max(round(across / 4), 1) + 1
    markers, _ = ndimage.label(canopy & (smooth == ndimage.maximum_filter(smooth, window)))
    labels = gdal_array.OpenArray(watershed(-smooth, markers, mask=canopy), raster)

    file = ogr.GetDriverByName("GPKG").CreateDataSource(destination)
    layer = file.CreateLayer("crowns", raster.GetSpatialRef(), ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn("crown_id", ogr.OFTInteger))
    file.StartTransaction()
    gdal.Polygonize(labels.GetRasterBand(1), labels.GetRasterBand(1), layer, 0)
    file.CommitTransaction()


if __name__ == "__main__":
    map_crowns(*sys.argv[1:])
