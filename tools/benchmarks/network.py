"""The crown network: 100 ha of imagery beside the last release, teaching, and the forward pass."""

from __future__ import annotations

import importlib.util
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr
from shapely.affinity import affine_transform
from shapely.geometry import mapping

from crownwise.core.crowns.prediction import shipped_model
from crownwise.tools.accuracy.crown_plots import read_plots
from crownwise.tools.benchmarks.measure import Usage, best_time, print_table, run_measured

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "8a9b624"
_PLOT_SIDE, _PLOTS_ACROSS, _PIXEL = 400, 25, 0.1
_TAUGHT_CROWNS = 200


def mosaic(folder: Path) -> tuple[Path, Path]:
    """Write a square kilometre of real conifer plots, and the first of its crowns."""
    shape = _PLOT_SIDE, _PLOT_SIDE
    plots = [plot for plot in read_plots("training/neon_teak*") if plot.scene.shape == shape]
    image, side = folder / "mosaic.tif", _PLOT_SIDE * _PLOTS_ACROSS
    options = ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1"]
    file = gdal.GetDriverByName("GTiff").Create(str(image), side, side, 3, options=options)
    file.SetGeoTransform((500_000, _PIXEL, 0, 4_000_000, 0, -_PIXEL))
    file.SetProjection("EPSG:32611")
    features: list[object] = []
    for index, corner in enumerate(_PLOT_SIDE * np.indices((_PLOTS_ACROSS,) * 2).reshape(2, -1).T):
        plot, (top, left) = plots[index % len(plots)], corner.tolist()
        file.WriteArray(np.nan_to_num(plot.scene.values, nan=255).astype(np.uint8), left, top)
        to_map = _PIXEL, 0, 0, -_PIXEL, 500_000 + left * _PIXEL, 4_000_000 - top * _PIXEL
        for crown in plot.truth if len(features) < _TAUGHT_CROWNS else []:
            outline = mapping(affine_transform(crown, to_map))
            features.append({"type": "Feature", "properties": {}, "geometry": outline})
    crs = {"type": "name", "properties": {"name": "EPSG:32611"}}
    crowns = folder / "truth.geojson"
    crowns.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return image, crowns


def run(clone: Path, algorithm: str, **parameters: object) -> Usage:
    arguments = [f"{name}={value}" for name, value in parameters.items()]
    command = [clone / "tools/run", "qgis_process", "run", f"crownwise:{algorithm}", "--"]
    return run_measured([*command, *arguments])


def whole_runs(folder: Path) -> None:
    (image, truth), release = mosaic(folder), folder / "release"
    release.mkdir()
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
    subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
    rows: list[tuple[object, ...]] = []
    seconds = []
    for name, clone in (("1.2.0", release), ("`mapcrowns`", ROOT)):
        output = folder / f"{len(rows)}.gpkg"
        usage, file = run(clone, "mapcrowns", INPUT=image, OUTPUT=output), ogr.Open(str(output))
        seconds.append(usage.cpu_seconds)
        rows.append((name, f"{len(file[0]):,}", *usage, seconds[-1] / seconds[0]))
    header = ["100 ha at 10 cm", "Crowns", "Seconds", "CPU seconds", "Peak MB", "CPU over 1.2.0's"]
    print_table(header, rows)
    usage = run(ROOT, "teachcrowns", INPUT=image, CROWNS=truth, OUTPUT=folder / "model.npz")
    print_table(
        ["Teaching", "Seconds", "CPU seconds", "Peak MB", "Over mapping 100 ha"],
        [(f"{_TAUGHT_CROWNS} crowns or a few more", *usage, usage.cpu_seconds / seconds[1])],
    )


def forward_pass() -> None:
    """Both run the same weights in float32 on one thread."""
    import torch

    from crownwise.tools.training.recipes import IMAGE
    from crownwise.tools.training.unet import UNet

    torch.set_num_threads(1)
    ours, theirs = shipped_model().network, UNet(IMAGE)
    planes = np.random.default_rng(0).normal(size=(1152, 1152, 8)).astype(np.float32)
    theirs.begin_from(ours, torch.from_numpy(planes[None, :64, :64]))
    theirs.eval()

    def by_torch() -> np.ndarray:
        with torch.inference_mode():
            return theirs(torch.from_numpy(planes)[None])[0, :-1].permute(1, 2, 0).numpy()

    apart = float(np.abs(ours(planes) - by_torch()).max())
    times = [best_time(work, 3, time.thread_time) for work in (lambda: ours(planes), by_torch)]
    header = ["Forward pass", "numpy, s", "PyTorch, s", "Ratio", "Largest difference"]
    print_table(header, [("One block", *times, times[0] / times[1], f"{apart:.0e}")])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        whole_runs(Path(folder))
    if importlib.util.find_spec("torch"):
        forward_pass()
    else:
        print("To compare with PyTorch: tools/run pip install -r tools/training/requirements.txt")


if __name__ == "__main__":
    main()
