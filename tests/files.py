"""Small input files for tests, and outputs read back."""

import numpy as np
import shapely.wkb
from osgeo import gdal, gdal_array, ogr, osr

UTM = "EPSG:32610"
ORIGIN = 500_000.0, 5_400_000.0


def reference(crs):
    result = osr.SpatialReference()
    result.SetFromUserInput(crs)
    result.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return result


def write_raster(path, values, pixel=1.0, crs=UTM, nodata=None, transform=None, options=()):
    """Writes (rows, columns) or (bands, rows, columns), with the top left corner at ORIGIN."""
    values = np.asarray(values)
    values = values.reshape(-1, *values.shape[-2:])
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype)
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), values.shape[2], values.shape[1], len(values), kind, list(options)
    )
    dataset.SetGeoTransform(transform or (ORIGIN[0], pixel, 0, ORIGIN[1], 0, -pixel))
    if crs:
        dataset.SetProjection(reference(crs).ExportToWkt())
    for number, plane in enumerate(values, 1):
        dataset.GetRasterBand(number).WriteArray(plane)
        if nodata is not None:
            dataset.GetRasterBand(number).SetNoDataValue(nodata)
    return str(path)


def write_layer(path, geometries, crs=UTM, **columns):
    """Writes shapely geometries (or None) with columns to a GeoPackage."""
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    dimensions = {g.geom_type.replace("Multi", "") for g in geometries if g is not None}
    kinds = {"Point": ogr.wkbMultiPoint, "LineString": ogr.wkbMultiLineString}
    kinds["GeometryCollection"] = ogr.wkbGeometryCollection
    kind = kinds.get("".join(dimensions), ogr.wkbMultiPolygon)
    layer = source.CreateLayer("layer", reference(crs) if crs else None, kind)
    for name, values in columns.items():
        example = next((value for value in values if value is not None), "")
        types = {int: ogr.OFTInteger64, float: ogr.OFTReal, str: ogr.OFTString}
        layer.CreateField(ogr.FieldDefn(name, types[type(example)]))
    layer.StartTransaction()
    for index, geometry in enumerate(geometries):
        feature = ogr.Feature(layer.GetLayerDefn())
        if geometry is not None:
            feature.SetGeometry(ogr.ForceTo(ogr.CreateGeometryFromWkb(geometry.wkb), kind))
        for name, values in columns.items():
            feature.SetField(name, values[index])
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return str(path)


def read_raster(path):
    return gdal.Open(str(path)).ReadAsArray()


def shapes(features):
    """Returns QGIS features' geometries as shapely's."""
    return [shapely.wkb.loads(bytes(feature.geometry().asWkb())) for feature in features]
