"""What a run gave, put back in the site's metres so that it can be compared with another run."""

from dataclasses import dataclass

import numpy as np
import pytest
from files import reference
from osgeo import gdal
from qgis.core import QgsVectorLayer, QgsWkbTypes
from scipy.spatial import cKDTree
from untidy.site import PIXEL, SIDE

# The output whose features a count is of, in the order in which they are looked for.
COUNTED = {
    "TREE_COUNT": ["OUTPUT_TOPS", "OUTPUT_POINTS", "OUTPUT"],
    "ISOL_COUNT": ["OUTPUT"],
    "CLUSTER_COUNT": ["OUTPUT"],
    "SEGMENT_COUNT": ["OUTPUT_POLYGONS"],
    "CLASS_COUNT": ["OUTPUT_TABLE"],
    "COUNT": ["OUTPUT_TABLE"],
}
METRIC = {"area_m2", "diameter_m", "height_m", "imaged_m2", "h_mean_m"}
# They depend on the file that was read, on its CRS, or on the order of its features.
INCIDENTAL = {"fid", "in_fid", "result_id", "input_id", "ref_id", "x", "y"}
COORDINATES = "top_x", "top_y"


@dataclass
class Table:
    """`places` has the centroids, NaN for a plain table, and `areas` is measured on the shapes."""

    places: np.ndarray
    areas: np.ndarray
    columns: dict

    def __len__(self):
        return len(self.areas)


class Outcome:
    def __init__(self, result, names, on):
        self.warnings, self.tables, self.images = " ".join(result.log.warnings), {}, {}
        self.infos = " ".join(result.log.infos)
        self.numbers = {k: v for k, v in result.values.items() if isinstance(v, (int, float))}
        for name in names:
            layer = result.layer(name)
            if isinstance(layer, QgsVectorLayer):
                self.tables[name] = _table(layer, on)
            else:
                self.images[name] = _image(layer.source(), on)
            if layer.isSpatial() and on.crs:
                assert reference(layer.crs().toWkt()).IsSame(reference(on.crs)), name
        for count in self.numbers.keys() & COUNTED.keys():
            counted = next(name for name in COUNTED[count] if name in self.tables)
            assert len(self.tables[counted]) == self.numbers[count]
        if "OUTPUT_TOPS" in self.tables:
            assert len(self.tables["OUTPUT"]) == self.numbers["TREE_COUNT"]

    @property
    def is_empty(self):
        if "OUTPUT" in self.images:
            return np.isnan(self.images["OUTPUT"]).all()
        return not len(self.tables["OUTPUT"])

    def assert_same(self, clean):
        """The same features and pixels, but for rounding."""
        assert not clean.is_empty
        assert self.numbers == pytest.approx(clean.numbers)
        for name, theirs in clean.tables.items():
            ours = self.tables[name]
            assert len(ours) == len(theirs), name
            assert ours.places == pytest.approx(theirs.places, abs=0.01, nan_ok=True), name
            assert ours.areas == pytest.approx(theirs.areas, rel=0.003), name
            for key in theirs.columns.keys() - INCIDENTAL:
                close = pytest.approx(theirs.columns[key], rel=0.003, abs=0.002)
                assert ours.columns[key] == close, (name, key)
        # The leaves of a radar hierarchy are numbered in the order of the file's pixels.
        for name in clean.images.keys() - {"OUTPUT_HIERARCHY"}:
            np.testing.assert_allclose(self.images[name], clean.images[name], 0.003, 0.002)

    def assert_alike(self, clean, share=0.8):
        """For an input with other pixels: most features are in their places and of their sizes."""
        assert not clean.is_empty
        if "OUTPUT" in clean.images:
            ours, theirs = self.images["OUTPUT"], clean.images["OUTPUT"]
            assert np.mean(np.isclose(ours, theirs, 0.1, 0.2, equal_nan=True)) >= share
            return
        ours, theirs = self.tables["OUTPUT"], clean.tables["OUTPUT"]
        assert len(ours)
        distances, partners = cKDTree(ours.places).query(theirs.places)
        matched = distances < 1 + theirs.areas**0.5 / 5
        assert 2 * matched.sum() / (len(ours) + len(theirs)) >= share
        for key in METRIC & theirs.columns.keys():
            one, other = (np.array(table.columns[key], float) for table in (ours, theirs))
            if not np.isnan(other).all():
                ratios = one[partners][matched] / other[matched]
                assert np.mean(~np.isnan(ratios)) >= share, key
                assert np.nanmedian(ratios) == pytest.approx(1, abs=1 - share), key


def _table(layer, on):
    features, back = list(layer.getFeatures()), np.linalg.inv(on.square)
    columns = {
        name: [None if hasattr(f[name], "isNull") else f[name] for f in features]
        for name in layer.fields().names()
    }
    if COORDINATES[0] in columns:
        x, y = (np.array(columns[name], float) for name in COORDINATES)
        for name, values in zip(COORDINATES, back[:2] @ [x, y, np.ones(len(x))]):
            columns[name] = [None if np.isnan(value) else value for value in values]
    own_id = next(name for name in columns if name not in INCIDENTAL)
    if own_id.endswith("_id") or own_id == "rank":
        assert len({number for number in columns[own_id] if number > 0}) == len(features), own_id
    shapes = [feature.geometry() for feature in features]
    if not layer.isSpatial() or all(shape.isNull() for shape in shapes):
        return Table(np.full((len(shapes), 2), np.nan), np.zeros(len(shapes)), columns)
    kind = QgsWkbTypes.multiType(layer.wkbType())
    assert all(s.isGeosValid() and QgsWkbTypes.multiType(s.wkbType()) == kind for s in shapes)
    middles = [shape.centroid().asPoint() for shape in shapes]
    places = np.array([(point.x(), point.y(), 1) for point in middles]) @ back[:2].T
    areas = np.array([shape.area() for shape in shapes]) * abs(np.linalg.det(back))
    return Table(places, areas, columns)


def _image(path, on):
    """Returns the first band at places all over the site, and NaN for nodata."""
    dataset = gdal.Open(path)
    x, a, b, y, d, e = dataset.GetGeoTransform()
    down, across = np.mgrid[0:SIDE:PIXEL, 0:SIDE:PIXEL].reshape(2, -1) + PIXEL / 4
    to_pixels = np.linalg.solve([(a, b, x), (d, e, y), (0, 0, 1)], on.square)
    columns, rows, _ = np.floor(to_pixels @ [across, -down, np.ones(len(down))]).astype(int)
    band = dataset.GetRasterBand(1)
    values = np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray(), np.nan)
    values = np.pad(values, 1, constant_values=np.nan)
    rows, columns = (rows + 1).clip(0, len(values) - 1), (columns + 1).clip(0, band.XSize + 1)
    return values[rows, columns].reshape(int(SIDE / PIXEL), -1)
