"""How the coordinates that the core works in lie on the map, and how long they are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from osgeo import osr
from shapely.affinity import affine_transform
from shapely.geometry.base import BaseGeometry

from ...core import CrownwiseError
from ...core.runtime.text import tr

# Survey projections such as UTM stay within this of true scale, and people expect their round
# grid metres: a 0.5 m pixel should cover 0.25 m².
_TRUE_SCALE_TOLERANCE = 0.0025
# About 30 m, as in Landsat. In metres, it would be finer than any picture of a tree.
_LARGEST_PIXEL_IN_DEGREES = 0.0003


@dataclass(frozen=True)
class Frame:
    """Local coordinates, pixels or metres, tied to a map by an affine transform in GDAL's order.

    `crs` is WKT, or empty where there is none.
    """

    crs: str = ""
    transform: tuple[float, ...] = (0.0, 1.0, 0.0, 0.0, 0.0, 1.0)

    @classmethod
    def metric(cls, crs: str, x: float, y: float) -> Frame:
        """Return a frame in true metres with its origin at the map position (x, y)."""
        (a, b), (d, e) = np.linalg.inv(metres_per_unit(crs, x, y)).tolist()
        return cls(crs, (x, a, b, y, d, e))

    @property
    def matrix(self) -> np.ndarray:
        """The 3 × 3 matrix from local to map coordinates."""
        x, a, b, y, d, e = self.transform
        return np.array([[a, b, x], [d, e, y], [0, 0, 1]])

    def points_to_map(self, xy: np.ndarray) -> np.ndarray:
        # Not a matrix product, whose rounding can differ from one batch of points to the next.
        x, a, b, y, d, e = self.transform
        u, v = np.reshape(xy, (-1, 2)).T
        return np.column_stack([x + a * u + b * v, y + d * u + e * v])

    def points_from_map(self, xy: np.ndarray) -> np.ndarray:
        matrix = self.matrix
        return (np.reshape(xy, (-1, 2)) - matrix[:2, 2]) @ np.linalg.inv(matrix[:2, :2]).T

    def of_cells(self, corner: tuple[float, float], step: float) -> Frame:
        """Return the frame of squares of `step` local units, laid out from `corner`."""
        _, a, b, _, d, e = (step * term for term in self.transform)
        x, y = self.points_to_map(np.array(corner))[0].tolist()
        return Frame(self.crs, (x, a, b, y, d, e))

    def north_up(self) -> Frame:
        """Return the way from pixels, which may be turned, to metres east and north."""
        (a, b), (d, e) = metres_per_unit(self.crs, *self.matrix[:2, 2]) @ self.matrix[:2, :2]
        return Frame("", (0, a, b, 0, d, e))

    def to_map(self, geometry: BaseGeometry) -> BaseGeometry:
        return _transformed(geometry, self.matrix)

    def from_map(self, geometry: BaseGeometry) -> BaseGeometry:
        return _transformed(geometry, np.linalg.inv(self.matrix))


def metres_per_unit(crs: str, x: float, y: float) -> np.ndarray:
    """Return the 2 × 2 matrix that turns a small step on the map at (x, y) into ground metres."""
    if not crs:
        return np.eye(2)
    reference = spatial_reference(crs)
    if reference.IsGeographic():
        radians = reference.GetAngularUnits()
        if abs(y * radians) >= np.pi / 2:
            raise CrownwiseError(
                tr(
                    "The CRS is in degrees, but the data lies at latitude {y:,.0f}. "
                    "Assign the layer its true CRS."
                ).format(y=y)
            )
        return np.diag(_metres_per_radian(reference, y * radians) * radians)
    nominal = np.eye(2) * reference.GetLinearUnits()
    if not reference.IsProjected():
        return nominal
    geographic = reference.CloneGeogCS()
    geographic.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    try:
        steps = osr.CoordinateTransformation(reference, geographic).TransformPoints(
            [(x, y), (x + 1, y), (x, y + 1)]
        )
    except (RuntimeError, TypeError):
        return nominal
    angles = np.array(steps)[:, :2] * geographic.GetAngularUnits()
    if not np.isfinite(angles).all():
        return nominal
    turns = (angles[1:] - angles[0] + np.pi) % (2 * np.pi) - np.pi  # Also across the date line.
    ground = (turns * _metres_per_radian(reference, angles[0, 1])).T
    _, scales, axes = np.linalg.svd(ground)
    if np.allclose(scales, nominal[0, 0], rtol=_TRUE_SCALE_TOLERANCE):
        return nominal
    # The stretch without the turn to true north, so that local axes stay the map's.
    return axes.T @ np.diag(scales) @ axes


def is_in_feet(crs: str) -> bool:
    return bool(crs) and round(spatial_reference(crs).GetLinearUnits(), 3) == 0.305


def looks_like_degrees(transform: Sequence[float], shape: tuple[int, int]) -> bool:
    """Whether a grid has tiny pixels at a longitude and latitude. A photograph lies near 0, 0."""
    x, a, b, y, d, e = transform
    pixel = max(map(abs, (a, b, d, e)))
    is_on_earth = -180 <= x <= 360 and abs(y) < 90
    return (
        is_on_earth
        and pixel < _LARGEST_PIXEL_IN_DEGREES
        and max(abs(x), abs(y)) > max(2, 10 * pixel * max(shape))
    )


def spatial_reference(crs: str) -> osr.SpatialReference:
    reference = osr.SpatialReference()
    reference.ImportFromWkt(crs)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def _metres_per_radian(reference: osr.SpatialReference, latitude: float) -> np.ndarray:
    major, minor = reference.GetSemiMajor(), reference.GetSemiMinor()
    eccentricity2 = 1 - (minor / major) ** 2
    w = 1 - eccentricity2 * np.sin(latitude) ** 2
    return np.array([major / w**0.5 * np.cos(latitude), major * (1 - eccentricity2) / w**1.5])


def _transformed(geometry: BaseGeometry, matrix: np.ndarray) -> BaseGeometry:
    return affine_transform(geometry, [*matrix[0, :2], *matrix[1, :2], *matrix[:2, 2]])
