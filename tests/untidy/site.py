"""One small simulated site with an input for every algorithm, which can be saved in many ways.

Everything is held in metres east and north of the site's top left corner.
"""

import shutil
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import laspy
import numpy as np
from files import ORIGIN, UTM, reference, write_layer, write_raster
from osgeo import gdal
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer
from radar import SIGNATURES
from scipy import ndimage
from scipy.spatial import cKDTree
from shapely.affinity import affine_transform
from shapely.geometry import Point, box

from crownwise.core.change.simulation import simulate_later_flight
from crownwise.core.crowns.prediction.model import SHIPPED_FILES, Inputs
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.core.geometry.tracing import trace_outlines
from crownwise.core.lidar.simulation import scan
from crownwise.core.polsar.simulation import speckled
from crownwise.core.raster.labels import connected_pieces

SIDE, PIXEL = 48, 0.5
MARKUP = "<b>West"
FORMULA = "=1+1"


@dataclass(frozen=True)
class Map:
    """`matrix` has rows of (a, b, x) and (d, e, y), from the site's metres to the map."""

    crs: str = UTM
    matrix: tuple = ((1, 0, ORIGIN[0]), (0, 1, ORIGIN[1]))

    @property
    def square(self):
        return np.array([*self.matrix, (0, 0, 1)], float)

    def place(self, shape):
        (a, b, x), (d, e, y) = self.matrix
        return affine_transform(shape, [a, b, d, e, x, y])


@dataclass(frozen=True)
class Raster:
    """`grid` is like a map's matrix, from columns and rows to the site's metres."""

    values: np.ndarray
    grid: tuple = ((PIXEL, 0, 0), (0, -PIXEL, 0))
    nodata: float = None
    scale: float = 1
    offset: float = 0
    shown: np.ndarray = None
    ends_in_alpha: bool = False

    def write(self, stem, on):
        (a, b, x), (d, e, y), _ = on.square @ [*self.grid, (0, 0, 1)]
        transform = x, a, b, y, d, e
        path = write_raster(f"{stem}.tif", self.values, 1, on.crs, self.nodata, transform)
        dataset = gdal.Open(path, gdal.GA_Update)
        if (self.scale, self.offset) != (1, 0):
            for number in range(1, dataset.RasterCount + 1):
                dataset.GetRasterBand(number).SetScale(self.scale)
                dataset.GetRasterBand(number).SetOffset(self.offset)
        if self.ends_in_alpha:
            dataset.GetRasterBand(dataset.RasterCount).SetColorInterpretation(gdal.GCI_AlphaBand)
        if self.shown is not None:
            dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
            dataset.GetRasterBand(1).GetMaskBand().WriteArray(self.shown * 255)
        return path


@dataclass(frozen=True)
class Layer:
    """`saved_as` holds a suffix and the options of ogr2ogr, for a copy to be used in its place."""

    shapes: list
    columns: dict = field(default_factory=dict)
    saved_as: tuple = ()
    selected: int = None
    """If set, so many of the first features are selected, and only those are to be used."""

    def write(self, stem, on):
        placed = [None if shape is None else on.place(shape) for shape in self.shapes]
        path = write_layer(f"{stem}.gpkg", placed, on.crs, **self.columns)
        if self.selected is not None:
            layer = QgsProject.instance().addMapLayer(QgsVectorLayer(path, stem.name))
            layer.selectByIds(list(range(1, self.selected + 1)))
            return QgsProcessingFeatureSourceDefinition(layer.id(), True)
        if not self.saved_as:
            return path
        suffix, *options = self.saved_as
        gdal.VectorTranslate(f"{stem} copy{suffix}", path, options=options)
        return f"{stem} copy{suffix}"

    def plus(self, *shapes):
        """Adds features, which have the values of the last one."""
        columns = {name: [*v, *v[-1:] * len(shapes)] for name, v in self.columns.items()}
        return replace(self, shapes=[*self.shapes, *shapes], columns=columns)


@dataclass(frozen=True)
class Spreadsheet:
    """A layer's points as a text table."""

    layer: Layer
    separator: str = ","
    decimal: str = "."
    encoding: str = "utf-8"

    def write(self, stem, on):
        columns = {"relevé": ["é"] * len(self.layer.shapes), **self.layer.columns}
        xy = np.array([on.place(point).coords[0] for point in self.layer.shapes]).T.tolist()
        x, y = ([repr(value).replace(".", self.decimal) for value in axis] for axis in xy)
        rows = [["X", "Y", *columns], *zip(x, y, *columns.values())]
        text = "".join(self.separator.join(row) + "\r\n" for row in rows)
        stem.with_suffix(".csv").write_bytes(text.encode(self.encoding))
        return f"{stem}.csv"


@dataclass(frozen=True)
class Cloud:
    xyz: np.ndarray
    classes: np.ndarray

    def write(self, stem, on):
        las = laspy.create(point_format=6, file_version="1.4")
        x, y, _ = on.square @ [*self.xyz[:2], np.ones(len(self.classes))]
        unit = abs(np.linalg.det(on.square)) ** 0.5
        las.header.offsets, las.header.scales = [*on.square[:2, 2], 0], [unit / 1e3] * 2 + [1e-3]
        las.x, las.y, las.z, las.classification = x, y, self.xyz[2], self.classes
        if on.crs:
            las.header.global_encoding.wkt = True
            wkt = reference(on.crs).ExportToWkt().encode() + b"\0"
            metres = np.array([(1, 1, 0, 1), (4099, 0, 1, 9001)], "<u2").tobytes()
            las.vlrs += [
                laspy.VLR("LASF_Projection", n, "", d) for n, d in [(2112, wkt), (34735, metres)]
            ]
        las.write(f"{stem}.las")
        return f"{stem}.las"


@dataclass(frozen=True)
class Model:
    path: Path = SHIPPED_FILES[Inputs.IMAGE]

    def write(self, stem, on):
        return shutil.copy(self.path, f"{stem}{self.path.suffix}")


class Site:
    """Writes each input when it is first asked for."""

    def __init__(self, folder, on=None, **changes):
        self.folder, self.map = folder, on or Map()
        self.inputs, self._paths = {**clean_inputs(), **changes}, {}

    def path(self, name):
        if name not in self._paths:
            self._paths[name] = self.inputs[name].write(self.folder / name, self.map)
        return self._paths[name]


def outlined(labels):
    shapes = trace_outlines(labels).geometries()
    return [affine_transform(shape, [PIXEL, 0, 0, -PIXEL, 0, 0]) for shape in shapes]


@cache
def clean_inputs():
    random = np.random.default_rng(0)
    stems = np.vstack([random.uniform(1, SIDE - 1, (60, 2)), random.uniform(8, 20, (50, 2))])
    strips = np.indices((12, 12))[1] // 4
    halves = [box(0, -SIDE, 31, 0), box(31, -SIDE, SIDE, 0)]
    return {
        **_forest(),
        **_orchard(random),
        "plantation": _plantation(random),
        "radar": Raster(speckled(SIGNATURES, strips, 32, random), ((4, 0, 0), (0, -4, 0))),
        "model": Model(),
        "equation": Model(Path(__file__).parents[1] / "stored/1/area.json"),
        "class_model": Model(Path(__file__).parents[1] / "stored/1/class_model.json"),
        "area": Layer([box(4, -44, 44, -4)]),
        "stands": Layer(halves, {"name": [MARKUP, FORMULA]}),
        "tariff": Layer(
            halves, {"species": ["oak", "fir"], "form_factor": [0.4, 0.5], "price": [9.0, 7.0]}
        ),
        "stems": Layer([Point(x, -y) for x, y in stems.round(2)]),
    }


def _forest():
    """A closed stand, whose ISOLs are its crowns cut along a few lines."""
    stand = simulate_stand(SIDE, seed=2, pixel_size=PIXEL)
    crowns, returns = outlined(stand.labels), scan(stand.heights, PIXEL, 4, seed=1)
    pieces = connected_pieces(stand.labels * (1000 ** (np.arange(96) // 16 % 2)))[0]
    pieces[np.bincount(pieces.ravel())[pieces] < 8] = 0
    isols = connected_pieces(pieces)[0]
    return {
        "image": Raster(stand.rgb),
        "heights": Raster(stand.heights.round(2)),
        "plots": _plots(stand.heights),
        "later": Raster(simulate_later_flight(stand).heights.round(2)),
        "labels": Raster(isols),
        "cloud": Cloud(np.array(returns[:3]), np.where(returns.is_ground, 2, 1)),
        "examples": Layer(sorted(crowns, key=lambda crown: -crown.area)[4:34:15]),
        "isols": Layer(outlined(isols), {"isol_id": list(range(1, isols.max() + 1))}),
        "crowns": Layer(crowns),
        "species": Layer(crowns[::2], {"class": stand.is_conifer[::2].astype(int).tolist()}),
    }


def _plots(heights):
    """Twelve squares of 4 m, whose volume follows the mean height."""
    corners = np.argwhere(np.ones((4, 3))) * 10 + 5
    means = [heights[2 * y : 2 * y + 8, 2 * x : 2 * x + 8].mean() for y, x in corners]
    volumes = [round(20 * float(mean)) + 9 * (n % 3) for n, mean in enumerate(means)]
    return Layer([box(x, -y - 4, x + 4, -y) for y, x in corners], {"volume": volumes})


def _plantation(random):
    """Cones 3 m apart, with a pocket of short ones in the western stand."""
    stems = np.argwhere(np.ones((16, 16))) * 6 + 3 + random.integers(-1, 2, (256, 2))
    is_short = np.hypot(*(stems - (44, 30)).T) < 24
    is_short |= (random.random(256) < 0.15) & (stems[:, 1] < 60)
    tops = np.where(is_short, 12, 22) + random.uniform(-2, 2, 256)
    distances, nearest = cKDTree(stems).query(np.argwhere(np.ones((96, 96))))
    heights = np.where(distances < 2.5, tops[nearest] - distances, 0).reshape(96, 96)
    return Raster(heights.round(2).astype(np.float32))


def _orchard(random):
    """Thirty-six green domes on soil, with samples on four of them and on six bare places."""
    middles = (np.argwhere(np.ones((6, 6))) * 8 + 4 + random.uniform(-0.5, 0.5, (36, 2))).round(2)
    pixels = (np.argwhere(np.ones((96, 96)))[:, ::-1] + 0.5) * PIXEL
    out = cKDTree(middles).query(pixels)[0].reshape(96, 96) / 2.3
    leaves, soil = np.array([(74, 126, 52), (172, 140, 104)])[:, :, None, None]
    rgb = np.where(out < 1, leaves * (1.15 - 0.3 * out**2), soil) + random.normal(0, 4, (3, 96, 96))
    samples = [Point(x, -y).buffer(1.1, 2) for x, y in middles[:28:7]]
    samples += [Point(x + 4, -y - 4).buffer(0.8, 2) for x, y in middles[[0, 2, 4, 18, 20, 22]]]
    clusters = outlined(ndimage.label(out < 1)[0])
    areas = np.array([cluster.area for cluster in clusters])
    measures = {
        "n_pixels": [round(area / PIXEL**2) for area in areas],
        "area_m2": areas.tolist(),
        "diameter_m": (1.5 * areas**0.5).tolist(),
        "edge_mean": [PIXEL] * 36,
        "edge_sd": [0.0] * 36,
    }
    return {
        "orchard": Raster(rgb.astype(np.uint8)),
        "classes": Raster(np.where(out < 1, 1, 2).astype(np.uint8)),
        "samples": Layer(samples, {"kind": ["tree"] * 4 + ["soil"] * 6}),
        "clusters": Layer(clusters, measures),
    }
