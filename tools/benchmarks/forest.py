"""Whole forests: `mapcrowns` beside a script, as it grows, on threads, and when cancelled.

`--megapixels 400` measures only the time and the peak memory at that size, which takes minutes.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import ogr
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

from crownwise.algorithms.crowns.map_crowns import MapCrowns
from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core import Engine
from crownwise.core.crowns import map_tiles, plan_crowns
from crownwise.tools.benchmarks.measure import Usage, best_time, print_table, run_measured
from crownwise.tools.benchmarks.mirrored import LAYOUTS, mirrored_forest

DIAMETER = 8.0
_USAGE = ["Seconds", "CPU seconds", "Peak MB"]


def map_crowns(raster: Path, *prefix: str, **options: object) -> tuple[Usage, Path]:
    output = raster.with_name("crowns.gpkg")
    output.unlink(missing_ok=True)
    parameters = {"INPUT": raster, "CROWN_DIAMETER": DIAMETER, "OUTPUT": output, **options}
    arguments = [f"{name}={value}" for name, value in parameters.items()]
    return run_measured(
        [*prefix, "qgis_process", "run", "crownwise:mapcrowns", "--", *arguments]
    ), output


def count(path: Path) -> str:
    file = ogr.Open(str(path))
    return f"{len(file[0]):,}"


def crowns(path: Path) -> set[bytes]:
    file = ogr.Open(str(path))
    return {bytes(feature.geometry().ExportToWkb()) for feature in file[0]}


def speed(folder: Path) -> None:
    raster, theirs = mirrored_forest(folder, 16), folder / "peer.gpkg"
    script = Path(__file__).with_name("forest_peer.py")
    peer = run_measured([sys.executable, script, raster, DIAMETER, theirs])
    rows: list[tuple[object, ...]] = [("Script", 16, count(theirs), *peer, 1.0)]
    seconds = {}
    for size, threads in ((16, 1), (16, 2), (1.6, 2), (0.01, 2)):
        usage, output = map_crowns(mirrored_forest(folder, size), THREADS=threads)
        seconds[size, threads] = usage.seconds
        ratio = usage.seconds / peer.seconds if size == 16 else "–"
        rows.append((f"mapcrowns, THREADS={threads}", size, count(output), *usage, ratio))
    # With THREADS=1 a second thread still writes the results, unless it has no core to run on.
    alone, output = map_crowns(raster, "taskset", "--cpu-list", "0", THREADS=1)
    name = "mapcrowns, THREADS=1 on one core"
    rows.insert(1, (name, 16, count(output), *alone, alone.seconds / peer.seconds))
    print_table(["Run", "Megapixels", "Polygons", *_USAGE, "Time over the script's"], rows)
    start_up = seconds[0.01, 2]
    print_table(
        ["Ratio of times", "Whole process", "Less the start of QGIS"],
        [
            (label, slow / fast, (slow - start_up) / (fast - start_up))
            for label, slow, fast in (
                ("Ten times the pixels", seconds[16, 2], seconds[1.6, 2]),
                ("THREADS=1 over THREADS=2", seconds[16, 1], seconds[16, 2]),
                ("One core over two", alone.seconds, seconds[16, 2]),
            )
        ],
    )


def threads(folder: Path) -> None:
    plan = plan_crowns(open_raster(str(mirrored_forest(folder, 16))), DIAMETER)
    if plan is None:
        raise SystemExit("The mirrored forest has no data.")

    def count_on(workers: int) -> int:
        return sum(map(len, map_tiles(plan, Engine(workers=workers))))

    one, two = (best_time(partial(count_on, workers), 2) for workers in (1, 2))
    header = ["Mapping alone, with no QGIS and no writing", "One thread, s", "Two, s", "Ratio"]
    print_table(header, [("16 megapixels", one, two, one / two)])


def seams(folder: Path) -> None:
    raster = mirrored_forest(folder, 1.6)
    untiled = crowns(map_crowns(raster, TILE_SIZE=2048, THREADS=1)[1])
    rows = []
    for size, threads in ((1024, 2), (333, 1), (333, 4), (100, 2)):
        tiled = crowns(map_crowns(raster, TILE_SIZE=size, THREADS=threads)[1])
        share = len(tiled & untiled) / max(len(tiled), len(untiled))
        rows.append((size, threads, f"{len(tiled):,}", f"{share:.3%}"))
    print_table(["TILE_SIZE", "THREADS", "Crowns", f"The same as {len(untiled):,} untiled"], rows)


def watched(raster: Path, cancel_after: float | None = None) -> np.ndarray:
    """Return rows of seconds and percent: the start, each rise in progress, and the end."""
    feedback, start, rises = QgsProcessingFeedback(), time.perf_counter(), [(0.0, 0.0)]
    feedback.progressChanged.connect(lambda done: rises.append((time.perf_counter() - start, done)))
    if cancel_after is not None:
        threading.Timer(cancel_after, feedback.cancel).start()
    outputs = {name: str(raster.with_name(f"{name}.gpkg")) for name in ("OUTPUT", "OUTPUT_TOPS")}
    parameters = {"INPUT": str(raster), "CROWN_DIAMETER": DIAMETER, **outputs}
    MapCrowns().create().run(parameters, QgsProcessingContext(), feedback)
    return np.array([*rises, (time.perf_counter() - start, rises[-1][1])])


def responsiveness(folder: Path) -> None:
    raster = mirrored_forest(folder, 16)
    whole = watched(raster)
    gap, step = np.diff(whole, axis=0).max(axis=0).tolist()
    moments = whole[-1, 0] * np.array([0.02, 0.2, 0.5])
    delay = max(watched(raster, moment)[-1, 0] - moment for moment in moments)
    header = ["Longest gap in progress, s", "Largest step, %", "Slowest of three cancels, s"]
    print_table(header, [(gap, step, float(delay))])


def memory(folder: Path, sizes: list[float], layouts: list[str]) -> None:
    rows = []
    for layout in layouts:
        for size in sizes:
            raster = mirrored_forest(folder, size, layout)
            usage, output = map_crowns(raster, OUTPUT_TOPS=folder / "tops.gpkg")
            rows.append((layout, f"{size:g}", count(output), *usage, usage.seconds / size))
    print_table(["Layout", "Megapixels", "Crowns", *_USAGE, "Seconds a megapixel"], rows)


def main() -> None:
    parts = {part.__name__: part for part in (speed, threads, seams, responsiveness)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--megapixels", nargs="+", type=float)
    parser.add_argument("--layouts", nargs="+", choices=LAYOUTS, default=["tiled"])
    arguments = parser.parse_args()
    application = QgsApplication([], False)
    application.initQgis()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.megapixels:
            memory(Path(folder), arguments.megapixels, arguments.layouts)
            return
        for name in arguments.only:
            parts[name](Path(folder))
            sys.stdout.flush()


if __name__ == "__main__":
    main()
