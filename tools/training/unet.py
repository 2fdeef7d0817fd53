"""The network of `core/network`, in PyTorch and with batch normalisation."""

from __future__ import annotations

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ...core.crowns.prediction.planes import N_PLANES
from ...core.crowns.prediction.targets import N_MAPS
from ...core.network import Network

WIDTHS, BLOCKS, HEAD = (32, 48, 80, 128), (0, 1, 2, 2), 48


class Convolution(nn.Module):
    """Its weight is a matrix, as Muon needs, and in the order of numpy's channels-last layout."""

    def __init__(self, inputs: int, outputs: int, size: int, stride: int = 1, gain: float = 1):
        super().__init__()
        self.shape, self.stride = (outputs, size, size, inputs), stride
        fan_in = size * size * inputs
        self.weight = nn.Parameter(torch.randn(outputs, fan_in) / fan_in**0.5)
        self.norm = nn.BatchNorm2d(outputs, momentum=0.03)
        nn.init.constant_(self.norm.weight, gain)

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        kernel = self.weight.view(self.shape).permute(0, 3, 1, 2)
        padding = (self.shape[1] - self.stride) // 2
        return self.norm(functional.conv2d(values, kernel, None, self.stride, padding))

    def folded(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the (size, size, inputs, outputs) kernel and the bias, normalisation included."""
        scale = self.norm.weight / (self.norm.running_var + self.norm.eps).sqrt()
        kernel = (self.weight * scale[:, None]).view(self.shape).permute(1, 2, 3, 0)
        bias = self.norm.bias - self.norm.running_mean * scale
        return kernel.detach().numpy(), bias.detach().numpy()


class UNet(nn.Module):
    """It gives one map more than the product's: the height, which only training asks for."""

    def __init__(self) -> None:
        super().__init__()
        layers = {"stem": Convolution(N_PLANES, WIDTHS[0], 4, 2)}
        layers["fine"] = Convolution(WIDTHS[0], WIDTHS[0], 3)
        for level in range(1, len(WIDTHS)):
            finer, width = WIDTHS[level - 1 : level + 1]
            layers[f"down{level}"] = Convolution(finer, width, 2, 2)
            for block in range(BLOCKS[level]):
                layers[f"block{level}_{block}a"] = Convolution(width, width, 3)
                layers[f"block{level}_{block}b"] = Convolution(width, width, 3, gain=0.3)
            layers[f"up{level}"] = Convolution(width, finer, 1)
            layers[f"join{level}"] = Convolution(finer, finer, 3)
        layers["head"] = Convolution(WIDTHS[0], HEAD, 1)
        self.layers = nn.ModuleDict(layers)
        self.maps = nn.Linear(HEAD, N_MAPS + 1)
        nn.init.normal_(self.maps.weight, std=0.02)

    def forward(self, planes: torch.Tensor) -> torch.Tensor:
        """Take (crops, rows, columns, planes) to (crops, maps, rows, columns) of cells."""
        layers = self.layers
        values = layers["fine"](layers["stem"](planes.permute(0, 3, 1, 2)).relu()).relu()
        skips = []
        for level in range(1, len(WIDTHS)):
            skips.append(values)
            values = layers[f"down{level}"](values).relu()
            for block in range(BLOCKS[level]):
                inner = layers[f"block{level}_{block}a"](values).relu()
                values = (values + layers[f"block{level}_{block}b"](inner)).relu()
        for level in range(len(WIDTHS) - 1, 0, -1):
            enlarged = functional.interpolate(layers[f"up{level}"](values), scale_factor=2.0)
            values = layers[f"join{level}"](skips.pop() + enlarged).relu()
        return self.maps(layers["head"](values).relu().permute(0, 2, 3, 1)).permute(0, 3, 1, 2)

    @classmethod
    def loaded(cls, network: Network) -> UNet:
        """Return one that gives the maps of a finished network, and cannot be trained."""
        model = cls().eval()
        for name, (kernel, bias) in network.layers.items():
            weight = torch.from_numpy(kernel).permute(3, 2, 0, 1)
            if name == "maps":
                layer = model.maps = nn.Linear(HEAD, N_MAPS)
                weight = weight.flatten(1)
            else:
                size, stride = len(kernel), model.layers[name].stride
                layer = nn.Conv2d(kernel.shape[2], len(bias), size, stride, (size - stride) // 2)
                model.layers[name] = layer.to(memory_format=torch.channels_last)
            layer.load_state_dict({"weight": weight, "bias": torch.from_numpy(bias)})
        return model

    def exported(self) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """Return each layer's kernel and bias, as `core/network` takes them."""
        kernel, bias = (p.detach().numpy()[:N_MAPS] for p in (self.maps.weight, self.maps.bias))
        folded = {name: layer.folded() for name, layer in self.layers.items()}
        return {**folded, "maps": (kernel.T[None, None], bias)}
