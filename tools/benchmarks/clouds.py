"""Canopy heights through qgis_process, beside decoding the cloud, and as the tiles multiply."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import laspy
import numpy as np

from crownwise.core.lidar.simulation import scan, simulate_forest
from crownwise.tools.benchmarks.measure import Usage, print_table, run_measured

# Forty tiles of 360 by 240 m then hold 20 million returns.
PULSE_DENSITY, TILES, TILES_A_ROW = 5.25, 40, 5
SCAN_LINE = 0.5
"""In metres."""


def first_tile() -> laspy.LasData:
    """Return a tile in the order of its scan lines, with times and intensities."""
    forest = simulate_forest(1)
    returns = scan(forest.heights, forest.pixel_size, PULSE_DENSITY, seed=1)
    order = np.lexsort((~returns.is_first, returns.x, returns.y // SCAN_LINE))
    las = laspy.create(point_format=1)
    las.x, las.y, las.z = (values[order] for values in returns[:3])
    las.classification = np.where(returns.is_ground[order], 2, 1)
    las.return_number = np.where(returns.is_first[order], 1, 2)
    las.gps_time = np.cumsum(returns.is_first[order]) * 1e-5
    las.intensity = np.random.default_rng(1).integers(0, 256, len(order))
    return las


def mirrored(tile: laspy.LasData, number: int) -> np.ndarray:
    """Return the points of another tile, whose terrain goes on from its neighbours'."""
    points = tile.points.array.copy()
    for axis, place in zip("YX", divmod(number, TILES_A_ROW)):
        inside, side = points[axis] - points[axis].min(), np.ptp(points[axis]) + 1
        points[axis] = place * side + (side - inside if place % 2 else inside)
    return points


def write(path: Path, header: laspy.LasHeader, points: np.ndarray) -> None:
    with laspy.open(path, "w", header=header) as writer:
        writer.write_points(laspy.PackedPointRecord(points, header.point_format))


def decoding_time(paths: Sequence[Path]) -> float:
    start = time.process_time()
    for path in paths:
        with laspy.open(path, laz_backend=laspy.LazBackend.Lazrs) as reader:
            for _ in reader.chunk_iterator(1_000_000):
                pass
    return time.process_time() - start


def canopy_height(source: Path, folder: Path, *more: str) -> Usage:
    arguments = f"INPUT={source}", f"OUTPUT={folder / 'chm.tif'}", *more
    return run_measured(["qgis_process", "run", "crownwise:canopyheight", "--", *arguments])


def main() -> None:
    tile = first_tile()
    parts = [mirrored(tile, number) for number in range(2 * TILES)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write(folder / "speck.laz", tile.header, parts[0][:1000])
        start_up = min(canopy_height(folder / "speck.laz", folder).cpu_seconds for _ in range(3))
        cases = {f"{count} tiles": parts[:count] for count in (TILES // 10, TILES, 2 * TILES)}
        shuffle = np.random.default_rng(1).permutation(TILES * len(parts[0]))
        cases["One file, shuffled"] = [np.concatenate(parts[:TILES])[shuffle]]
        rows: list[tuple[object, ...]] = []
        for case, files in cases.items():
            (folder / case).mkdir()
            paths = [folder / case / f"{number}.laz" for number in range(len(files))]
            for path, points in zip(paths, files):
                write(path, tile.header, points)
            decoding, millions = decoding_time(paths), sum(map(len, files)) / 1e6
            runs: dict[str, list[str]] = {case: []}
            if not rows:
                runs[f"{case}, ground found"] = ["GROUND_CLASS=false"]
            for title, more in runs.items():
                used = canopy_height(folder / case, folder, *more)
                seconds = used.cpu_seconds - start_up
                rows.append((title, millions, decoding, seconds, seconds / decoding, used.peak_mb))
    print(f"CPU seconds, less {start_up:.1f} for starting QGIS.\n")
    print_table(["Cloud", "Million returns", "lazrs", "Canopy heights", "Ratio", "Peak MB"], rows)


if __name__ == "__main__":
    main()
