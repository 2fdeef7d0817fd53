"""Heights above the ground that we find, beside those above a survey's own ground class."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import laspy
import numpy as np

from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core import ArrayScene
from crownwise.core.raster.scene import whole
from crownwise.core.terrain import heights_above_terrain
from crownwise.tools.accuracy.lidar import canopy
from crownwise.tools.benchmarks.measure import plots, print_table

try:
    import CSF
except ImportError:
    CSF = None

USED_IN_TUNING = {
    "chablais3": "lidar/chablais3/points.laz",
    "topography": "lidar/topography_notruth/points.laz",
    "bcts_3": "tiles/tiles_bcts/bcts_3.laz",
}
LEFT_OUT = {
    "bcts_1": "tiles/tiles_bcts/bcts_1.laz",
    "bcts_2": "tiles/tiles_bcts/bcts_2.laz",
    "neon_abby_063": "training/neon_abby_063/points.laz",
    "idtrees_mlbs_02": "crowns/idtrees_mlbs_02/points.laz",
    "idtrees_mlbs_14": "crowns/idtrees_mlbs_14/points.laz",
    "idtrees_osbs_02": "crowns/idtrees_osbs_02/points.laz",
}


@contextmanager
def silenced() -> Iterator[None]:
    """The peer prints from C++."""
    kept = os.dup(1)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            os.dup2(kept, 1)


def cloth(xyz: np.ndarray, *, steep: bool) -> np.ndarray:
    """Return the classes that the cloth simulation filter gives, set for steep or for flat land."""
    peer, ground, rest = CSF.CSF(), CSF.VecInt(), CSF.VecInt()
    peer.params.bSloopSmooth, peer.params.rigidness = steep, 1 if steep else 3
    peer.params.cloth_resolution = 1
    with silenced():
        peer.setPointCloud(xyz - xyz.min(axis=0))
        peer.do_filtering(ground, rest, False)
    return np.where(np.isin(np.arange(len(xyz)), list(ground)), 2, 1)


def errors(path: Path, folder: Path) -> list[float]:
    """Return the 95th percentile of the error in canopy height, for each way to find the ground."""
    las, truth = laspy.read(path), canopy(path, 1)[0].values
    las.points = las.points[np.asarray(las.classification) != 7]
    ways = [lambda xyz: np.ones(len(xyz), int)]
    ways += [partial(cloth, steep=steep) for steep in (False, True)] if CSF else []
    found = []
    for classify in ways:
        las.classification = classify(las.xyz)
        las.write(folder / "wiped.las")
        heights = canopy(folder / "wiped.las", 1)[0].values
        found.append(float(np.nanpercentile(np.abs(heights - truth), 95)))
    return found


def clouds() -> None:
    if not CSF:
        print("cloth-simulation-filter is not installed, so it is left out.\n")
    header = ["Cloud", "Crownwise", *(["Cloth, flat", "Cloth, steep"] if CSF else [])]
    with tempfile.TemporaryDirectory() as folder:
        for group in (USED_IN_TUNING, LEFT_OUT):
            table = {name: errors(plots() / path, Path(folder)) for name, path in group.items()}
            table["Mean"] = np.mean(list(table.values()), axis=0).tolist()
            print_table(header, [(name, *row) for name, row in table.items()])


def surface_models() -> None:
    """Stand real canopy models on a made hillside, and take it away again."""
    rows = []
    for path in [*sorted(plots().glob("stems/*/chm.tif")), *plots().glob("crowns/koot*/chm.tif")]:
        given = open_raster(str(path))
        truth = given.read(whole(given))[0]
        y, x = np.indices(truth.shape) * given.pixel_size
        surface = truth + 300 + 0.3 * x + 4 * np.sin(x / 25) * np.cos(y / 30)
        found = heights_above_terrain(ArrayScene(surface, given.pixel_size))
        error = np.abs(found.read(whole(found))[0] - truth)[truth > 2]
        rows.append((path.parent.name, found.trusted, *np.percentile(error, [50, 95])))
    print_table(["Canopy model", "Trusted", "Median error (m)", "95th percentile (m)"], rows)


def main() -> None:
    clouds()
    surface_models()


if __name__ == "__main__":
    main()
