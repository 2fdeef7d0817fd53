"""Trains the crown network, or goes on from where the last run stopped, and writes its weights."""

from __future__ import annotations

import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from ...core.crowns.prediction.model import SHIPPED_FILE, CrownModel
from ...core.crowns.prediction.planes import CELL, Exposure, input_planes
from ...core.crowns.prediction.targets import LOG_HEIGHT, LOG_WIDTH, UNIT_CELLS
from ...core.network import Layer, Network
from .batches import Batches
from .crops import all_planes
from .loss import crown_loss
from .plots import Labels, Plot, training_plots
from .unet import UNet

STEPS, SEED = 12_500, 1
_RATE, _DECAY, _WARM_UP = 3e-3, 0.08, 150
# The rate falls to nothing over this share of the steps.
_COOLING = 0.6
_AVERAGING = 0.997
_SAVE_EVERY, _RESIZE_EVERY = 250, 2000
# In metres: the sizes that the network may give to trees that are labelled with a point.
_LEAST_GUESS, _MOST_GUESS = 2.5, 16.0


def train(folder: Path, steps: int, output: Path) -> None:
    torch.manual_seed(SEED)
    plots, network = training_plots(), UNet()
    pointed = [plot for plot in plots if plot.labels is Labels.POINTS]
    average = AveragedModel(
        network, multi_avg_fn=get_ema_multi_avg_fn(_AVERAGING), use_buffers=True
    )
    optimisers = _optimisers(network)
    parts, file, first = [network, average, *optimisers], folder / "checkpoint.pt", 0
    if file.exists():
        saved = torch.load(file, weights_only=True)
        first = saved["step"]
        for part, state in zip(parts, saved["parts"]):
            part.load_state_dict(state)
        for plot, boxes in zip(pointed, saved["boxes"]):
            plot.boxes = boxes.numpy()

    batches, losses, start = Batches(plots), [], time.monotonic()
    for step in range(first + 1, steps + 1):
        rate = _RATE * min(step / _WARM_UP, 1, (steps + 1 - step) / (_COOLING * steps))
        losses.append(_learn(network, optimisers, batches.draw(SEED, step), rate))
        average.update_parameters(network)
        if step % _RESIZE_EVERY == 0 and step < steps:
            for plot in pointed:
                _guess_sizes(average.module.eval(), plot)
        if step % _SAVE_EVERY == 0 or step == steps:
            states = [part.state_dict() for part in parts]
            guesses = [torch.from_numpy(plot.boxes) for plot in pointed]
            torch.save({"step": step, "parts": states, "boxes": guesses}, folder / "unfinished.pt")
            (folder / "unfinished.pt").replace(file)
            minutes = (time.monotonic() - start) / 60
            print(step, f"{minutes:.1f} min", np.mean(losses, axis=0).round(4), flush=True)
            losses.clear()
            _export(average.module, folder / "latest.npz")
    _export(average.module, output)


def _optimisers(network: UNet) -> list[torch.optim.Optimizer]:
    """Muon learns in far fewer steps than Adam, which matters most on one core."""
    kernels = [layer.weight for layer in network.layers.values()]
    rest = [p for p in network.parameters() if not any(p is kernel for kernel in kernels)]
    return [
        torch.optim.Muon(kernels, _RATE, _DECAY, ns_steps=4, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(rest, _RATE, weight_decay=0, fused=True),
    ]


def _learn(
    network: UNet,
    optimisers: list[torch.optim.Optimizer],
    batch: dict[str, torch.Tensor],
    rate: float,
) -> np.ndarray:
    with torch.autocast("cpu", torch.bfloat16):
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
    colours = functional.interpolate(image[None], scale_factor=CELL, mode="bilinear")[0].numpy()
    planes = input_planes(colours, Exposure.of(colours.mean(axis=0)), None, cell_size)
    with torch.no_grad(), torch.autocast("cpu", torch.bfloat16):
        maps = network(torch.from_numpy(all_planes(planes))[None])[0].float().numpy()
    centres = (plot.boxes[:, :2] + plot.boxes[:, 2:]) / 2
    columns, rows = np.clip(centres / cell_size, 0, np.array(maps.shape[:0:-1]) - 1).astype(int).T
    sides = UNIT_CELLS * cell_size * np.exp(maps[[LOG_WIDTH, LOG_HEIGHT]][:, rows, columns].T)
    halves = sides.clip(_LEAST_GUESS, _MOST_GUESS) / 2
    plot.boxes = np.hstack([centres - halves, centres + halves])


def _export(network: UNet, file: Path) -> None:
    layers = {name: Layer(*arrays) for name, arrays in network.exported().items()}
    file.write_bytes(CrownModel(Network(layers)).to_bytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--folder", type=Path, default=Path("build/training"))
    parser.add_argument("--output", type=Path, default=SHIPPED_FILE)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    train(arguments.folder, arguments.steps, arguments.output)


if __name__ == "__main__":
    main()
