"""The network of `core/network`, in PyTorch and with batch normalisation."""

from __future__ import annotations

import torch
from torch import nn
from torch.nn import functional

from ...core.crowns.prediction.model import BLOCKS
from ...core.crowns.prediction.targets import N_MAPS
from ...core.network import Layer, Network
from .recipes import Recipe

# The root mean square at which Muon's steps and its decay leave a kernel.
_SETTLED = 0.1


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
        return self.norm(self._convolved(values))

    def unfold(self, layer: Layer, values: torch.Tensor) -> None:
        """Become a finished layer, with the normalisation that these inputs call for."""
        matrix = torch.from_numpy(layer.kernel).permute(3, 0, 1, 2).flatten(1)
        scale = matrix.square().mean(1).sqrt().clamp(min=1e-6) / _SETTLED
        self.weight.copy_(matrix / scale[:, None])
        variance, mean = torch.var_mean(self._convolved(values), (0, 2, 3), correction=0)
        self.norm.running_mean, self.norm.running_var = mean, variance
        self.norm.weight.copy_(scale * (variance + self.norm.eps).sqrt())
        self.norm.bias.copy_(scale * mean + torch.from_numpy(layer.bias))

    def _convolved(self, values: torch.Tensor) -> torch.Tensor:
        kernel = self.weight.view(self.shape).permute(0, 3, 1, 2)
        padding = (self.shape[1] - self.stride) // 2
        return functional.conv2d(values, kernel, None, self.stride, padding)

    def folded(self) -> Layer:
        """Return the (size, size, inputs, outputs) kernel and the bias, normalisation included."""
        scale = self.norm.weight / (self.norm.running_var + self.norm.eps).sqrt()
        kernel = (self.weight * scale[:, None]).view(self.shape).permute(1, 2, 3, 0)
        bias = self.norm.bias - self.norm.running_mean * scale
        return Layer(kernel.detach().numpy().copy(), bias.detach().numpy())


class UNet(nn.Module):
    """It gives one map more than the product's: the height, which only training asks for."""

    def __init__(self, recipe: Recipe) -> None:
        super().__init__()
        self.blocks, widths = BLOCKS[recipe.inputs], recipe.widths
        stride = recipe.inputs.pixels_a_cell
        layers = {"stem": Convolution(recipe.inputs.n_planes, widths[0], 2 + stride, stride)}
        layers["fine"] = Convolution(widths[0], widths[0], 3)
        for level, count in enumerate(self.blocks, 1):
            finer, width = widths[level - 1 : level + 1]
            layers[f"down{level}"] = Convolution(finer, width, 2, 2)
            for block in range(count):
                layers[f"block{level}_{block}a"] = Convolution(width, width, 3)
                layers[f"block{level}_{block}b"] = Convolution(width, width, 3, gain=0.3)
            layers[f"up{level}"] = Convolution(width, finer, 1)
            layers[f"join{level}"] = Convolution(finer, finer, 3)
        layers["head"] = Convolution(widths[0], recipe.head, 1)
        self.layers = nn.ModuleDict(layers)
        self.maps = nn.Linear(recipe.head, N_MAPS + 1)
        nn.init.normal_(self.maps.weight, std=0.02)

    def forward(self, planes: torch.Tensor) -> torch.Tensor:
        """Take (crops, rows, columns, planes) to (crops, maps, rows, columns) of cells."""
        layers = self.layers
        values = layers["fine"](layers["stem"](planes.permute(0, 3, 1, 2)).relu()).relu()
        skips = []
        for level, count in enumerate(self.blocks, 1):
            skips.append(values)
            values = layers[f"down{level}"](values).relu()
            for block in range(count):
                inner = layers[f"block{level}_{block}a"](values).relu()
                values = (values + layers[f"block{level}_{block}b"](inner)).relu()
        for level in range(len(self.blocks), 0, -1):
            enlarged = functional.interpolate(layers[f"up{level}"](values), scale_factor=2.0)
            values = layers[f"join{level}"](skips.pop() + enlarged).relu()
        return self.maps(layers["head"](values).relu().permute(0, 2, 3, 1)).permute(0, 3, 1, 2)

    @torch.no_grad()
    def begin_from(self, network: Network, planes: torch.Tensor) -> None:
        """Take the weights of a finished network. `planes` are a sample of what it will see."""
        hooks = [
            layer.register_forward_pre_hook(
                lambda module, given, name=name: module.unfold(network.layers[name], *given)
            )
            for name, layer in self.layers.items()
        ]
        self.eval()(planes)
        for hook in hooks:
            hook.remove()
        kernel, bias = network.layers["maps"]
        self.maps.weight[:N_MAPS] = torch.from_numpy(kernel[0, 0].T)
        self.maps.bias[:N_MAPS] = torch.from_numpy(bias)
        self.train()

    def exported(self) -> Network:
        kernel, bias = (p.detach().numpy()[:N_MAPS] for p in (self.maps.weight, self.maps.bias))
        folded = {name: layer.folded() for name, layer in self.layers.items()}
        return Network({**folded, "maps": Layer(kernel.T[None, None].copy(), bias.copy())})
