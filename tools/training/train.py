"""Trains the crown networks, or goes on from where the last run stopped.

The weights are left in the run's folder. They replace the shipped ones only with --ship.
"""

from __future__ import annotations

import argparse
import json
import shutil
import subprocess
import sys
import time
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path
from typing import Any, Callable

import numpy as np
import torch
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from ...core.crowns.prediction.model import SHIPPED_FILES, CrownModel
from ...core.crowns.prediction.planes import Inputs, in_local_light, input_planes
from ...core.crowns.prediction.targets import LOG_HEIGHT, LOG_WIDTH, UNIT_CELLS
from ..accuracy.crown_plots import f1_by_site, mapped, read_plots
from .batches import Batches
from .crops import all_planes
from .loss import crown_loss
from .manifest import MANIFEST, Labels, Split, checksum, labelled_crowns
from .muon import Muon
from .plots import Plot, dead_crowns, training_plots
from .recipes import RECIPES, Recipe
from .simulation import stored_plot
from .unet import UNet

_DECAY, _WARM_UP = 0.08, 100
# The rate falls to nothing over this share of the steps.
_COOLING = 0.65
_AVERAGING = 0.995
_SAVE_EVERY, _VALIDATE_EVERY = 125, 500
_RESIZE_AT = 300, 3000
# In metres: the sizes that the network may give to trees that are labelled with a point.
_LEAST_GUESS, _MOST_GUESS = 2.5, 16.0
_HERE = Path(__file__).parent


def train(
    recipe: Recipe, batches: Batches, validate: Callable[[CrownModel], float], folder: Path
) -> Path:
    """Return the file of the finished model. `validate` scores one on plots that it never sees."""
    torch.manual_seed(recipe.seed)
    network, record = UNet(recipe), _record(recipe)
    if recipe.start:
        start = _model_in_history(recipe.start)
        network.begin_from(start.network, torch.cat([batches.draw(n)["planes"] for n in range(4)]))
        record["start"] = start.fingerprint
    average = AveragedModel(
        network, multi_avg_fn=get_ema_multi_avg_fn(_AVERAGING), use_buffers=True
    )
    optimisers = _optimisers(network)
    pointed = [plot for plot in batches.plots if plot.labels is Labels.POINTS]
    parts, first, scores = [network, average, *optimisers], 0, {}
    file, output = (folder / f"{recipe.inputs.value}.{suffix}" for suffix in ("pt", "npz"))
    if file.exists():
        saved = torch.load(file, weights_only=True)
        if saved["record"] != record:
            sys.exit(f"The recipe, the code or the plots have changed since {file}. Delete it.")
        first, scores = saved["step"], saved["scores"]
        for part, state in zip(parts, saved["parts"]):
            part.load_state_dict(state)
        for plot, boxes in zip(pointed, saved["boxes"]):
            plot.boxes = boxes.numpy()

    losses, began, steps = [], time.process_time(), recipe.steps
    for step in range(first + 1, steps + 1):
        rate = recipe.rate * min(step / _WARM_UP, 1, (steps + 1 - step) / (_COOLING * steps))
        losses.append(_learn(network, optimisers, batches.draw(step), rate))
        average.update_parameters(network)
        if step in _RESIZE_AT:
            for plot in pointed:
                _guess_sizes(average.module.eval(), plot)
        if step % _VALIDATE_EVERY == 0 or step == steps:
            model = partial(CrownModel, average.module.exported(), None, recipe.inputs)
            scores[step] = round(validate(model()), 4)
            print(f"{step}: validation F1 {scores[step]:.3f}", flush=True)
            output.write_bytes(model(json.dumps({**record, "validation": scores})).to_bytes())
        if step % _SAVE_EVERY == 0 or step == steps:
            saved = {"step": step, "record": record, "scores": scores}
            saved["parts"] = [part.state_dict() for part in parts]
            saved["boxes"] = [torch.from_numpy(plot.boxes) for plot in pointed]
            torch.save(saved, file.with_suffix(".unfinished"))
            file.with_suffix(".unfinished").replace(file)
            minutes, loss = (time.process_time() - began) / 60, np.mean(losses, axis=0).round(4)
            print(f"{step}: {minutes:.1f} min of CPU, loss {loss}", flush=True)
            losses.clear()
    return output


@cache
def has_bfloat16() -> bool:
    """Emulated, it is many times slower than float32."""
    capabilities = torch.cpu.get_capabilities()
    return any(capabilities.get(name) for name in ("avx512_bf16", "amx_bf16", "bf16"))


def _record(recipe: Recipe) -> dict[str, Any]:
    """All that a run depends on, which must not change before it ends."""
    return {
        "recipe": json.loads(json.dumps({**asdict(recipe), "inputs": recipe.inputs.value})),
        "manifest": checksum([MANIFEST]),
        "code": checksum(file for file in sorted(_HERE.rglob("*.py")) if file.stem != "guarded"),
        "torch": str(torch.__version__),
        "precision": "bfloat16" if has_bfloat16() else "float32",
    }


def _model_in_history(name: str) -> CrownModel:
    shown = subprocess.run(["git", "show", name], cwd=_HERE, capture_output=True, check=False)
    if shown.returncode:
        sys.exit(f"Training begins from {name}, so it needs a clone with the whole history.")
    return CrownModel.from_bytes(shown.stdout, name)


def _optimisers(network: UNet) -> list[torch.optim.Optimizer]:
    kernels = [layer.weight for layer in network.layers.values()]
    rest = [p for p in network.parameters() if not any(p is kernel for kernel in kernels)]
    return [Muon(kernels, _DECAY), torch.optim.AdamW(rest, weight_decay=0, fused=True)]


def _learn(
    network: UNet,
    optimisers: list[torch.optim.Optimizer],
    batch: dict[str, torch.Tensor],
    rate: float,
) -> np.ndarray:
    with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16()):
        maps = network(batch["planes"])
    terms = crown_loss(maps.float().contiguous(), batch)
    terms.sum().backward()
    torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0, error_if_nonfinite=True)
    for optimiser in optimisers:
        optimiser.param_groups[0]["lr"] = rate
        optimiser.step()
        optimiser.zero_grad()
    return terms.detach().numpy()


def _guess_sizes(network: UNet, plot: Plot) -> None:
    """Give each point the size of crown that the network sees there. A pixel is one cell."""
    assert plot.image is not None
    cell_size, image = plot.size[0] / plot.image.shape[-1], torch.from_numpy(plot.image).float()
    colours = functional.interpolate(image[None], scale_factor=2, mode="bilinear")[0].numpy()
    planes = input_planes(Inputs.IMAGE, in_local_light(colours), None, cell_size)
    with torch.no_grad():
        maps = network(torch.from_numpy(all_planes(planes, Inputs.IMAGE))[None])[0].numpy()
    centres = (plot.boxes[:, :2] + plot.boxes[:, 2:]) / 2
    columns, rows = np.clip(centres / cell_size, 0, np.array(maps.shape[:0:-1]) - 1).astype(int).T
    sides = UNIT_CELLS * cell_size * np.exp(maps[[LOG_WIDTH, LOG_HEIGHT]][:, rows, columns].T)
    halves = sides.clip(_LEAST_GUESS, _MOST_GUESS) / 2
    plot.boxes = np.hstack([centres - halves, centres + halves])


def _tuning_score(model: CrownModel) -> float:
    """Return the F1 of whole default runs, averaged over the tuning sites."""
    raster = "rgb" if model.inputs is Inputs.IMAGE else "chm"
    plots = read_plots(labelled_crowns(Split.TUNING), raster)
    by_site = f1_by_site((plot.site, plot.tally(mapped(plot, model=model))) for plot in plots)
    print(", ".join(f"{site} {score:.2f}" for site, score in by_site.items()))
    return float(np.mean(list(by_site.values())))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=RECIPES)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--ship", action="store_true")
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    plots, dead = training_plots(), dead_crowns()
    simulated = partial(stored_plot, arguments.folder)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for recipe in [RECIPES[arguments.only]] if arguments.only else RECIPES.values():
        batches = Batches(recipe, plots, dead, simulated)
        output = train(recipe, batches, _tuning_score, arguments.folder)
        if arguments.ship:
            shutil.copyfile(output, SHIPPED_FILES[recipe.inputs])
        print(f"The model is {SHIPPED_FILES[recipe.inputs] if arguments.ship else output}.")


if __name__ == "__main__":
    main()
