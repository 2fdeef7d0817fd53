"""The same ground in another season, by another camera or laser."""

from __future__ import annotations

import numpy as np
import torch
from scipy import ndimage
from torch.nn import functional

from ...core.crowns.prediction.planes import index_as_colours, without_blue
from ...core.raster.filters import smooth


def other_camera(rng: np.random.Generator, colours: np.ndarray, is_coarse: bool) -> np.ndarray:
    """Vary the sharpness, colour and bands of (3, rows, columns) from 0 to 255, keeping its NaN."""
    missing = np.isnan(colours[0])
    values = np.where(missing, np.float32(0.4), colours / np.float32(255))
    draw = rng.random()
    if draw < 0.3 and not is_coarse:
        values = _on_coarser_pixels(values, rng.uniform(1.2, 3.2))
    elif draw > 0.75:
        values += rng.uniform(0.3, 1.3) * (values - _on_coarser_pixels(values, 2))
    if rng.random() < 0.3:
        values += rng.uniform(0, 0.025) * rng.standard_normal(missing.shape, np.float32)

    grey = values.mean(axis=0)
    turn, saturation = rng.normal(0, 0.22), np.exp(rng.normal(0.05, 0.35))
    chroma = values - grey
    across = (chroma[[2, 0, 1]] - chroma[[1, 2, 0]]) / np.float32(3**0.5)
    values = grey + float(saturation * np.cos(turn)) * chroma + float(np.sin(turn)) * across
    values *= np.exp(rng.normal(0, rng.choice([0.04, 0.04, 0.05, 0.16]), (3, 1, 1))).astype(
        np.float32
    )
    # Reflectance is linear, and photographs are brightened in their shadows by any amount.
    values = np.maximum(values, 0.01) ** float(np.exp(rng.normal(0.1, 0.3)))
    if rng.random() < 0.13:
        # Haze, or a satellite mosaic that was balanced for other ground, mostly turns it all blue.
        cast = np.array([-1, rng.uniform(-0.6, 0.5), 1]) * rng.uniform(-0.5, 2.2)
        values += (cast * values.mean(axis=0).std()).astype(np.float32)[:, None, None]
    if rng.random() < 0.15:
        # Thin haze leaves little contrast, and a stretch that clips the shadows a great deal.
        values = np.maximum(values + np.float32(rng.uniform(-0.3, 1.2)) * values.mean(), 0.01)
    if rng.random() < 0.3:
        light = torch.from_numpy(np.exp(rng.normal(0, 0.2, (1, 1, 4, 4))).astype(np.float32))
        values *= functional.interpolate(light, missing.shape, mode="bilinear")[0].numpy()

    values = np.maximum(values, 0.005)
    draw, (red, green, blue) = rng.random(), values
    if draw < 0.05:
        values = np.tensordot(rng.dirichlet([2, 3, 1]).astype(np.float32), values, 1)[None][[0] * 3]
    elif draw < 0.08:
        values = without_blue(red, green)
    elif draw < 0.13:
        # No plot has infrared. Like NDVI, this is high where leaves are green or dark.
        index = (
            rng.uniform(1.5, 4) * (green - red) / (green + red) + 0.5 - rng.uniform(0.3, 1) * red
        )
        values = index_as_colours(index + (green - blue) / (green + blue) * rng.uniform(0, 0.7))
    return np.where(missing, np.float32(np.nan), values.astype(np.float32))


def cloud_shadow(rng: np.random.Generator, colours: np.ndarray) -> np.ndarray:
    """Put a part in the dim, blue light of the sky, with an edge from sharp to soft."""
    shape = colours.shape[1:]
    cloud = torch.from_numpy(rng.standard_normal((1, 1, *rng.integers(2, 4, 2)), np.float32))
    cloud = functional.interpolate(cloud, shape, mode="bicubic", align_corners=True)[0, 0].numpy()
    shade = ((cloud - cloud.mean()) * float(np.exp(rng.uniform(1, 5))) + 0.5).clip(0, 1)
    sky = rng.uniform(0.18, 0.65) * (1 + rng.uniform(0, 0.2) * np.array([-1, 0, 1.5]))
    shaded = colours * (1 + shade * (sky - 1).astype(np.float32)[:, None, None])
    grey_level = np.nanmean(colours) / np.float32(rng.uniform(70, 160))
    return np.rint(shaded / grey_level) * grey_level


def other_laser(rng: np.random.Generator, heights: np.ndarray) -> np.ndarray:
    """Vary the stature, the pits, the ceiling and the pixel size of a canopy height model."""
    heights = np.nan_to_num(heights) * np.float32(np.exp(rng.normal(0.05, 0.27)))
    draw = rng.random()
    if draw < 0.15:
        heights = ndimage.grey_closing(heights, 2 + rng.integers(2))
    elif draw < 0.24:
        heights = smooth(ndimage.median_filter(heights, 3), 0.5)
    elif draw < 0.58 and min(heights.shape) >= 60:
        heights = functional.max_pool2d(torch.from_numpy(heights)[None], 2)[0].numpy()
    if rng.random() < 0.06:
        heights = np.minimum(heights, max(heights.max() * rng.uniform(0.5, 0.9), 3))
    if rng.random() < 0.06 and min(heights.shape) <= 120:
        heights = heights.repeat(2, axis=0).repeat(2, axis=1)
    return heights * (heights > 2) if rng.random() < 0.1 else heights


def _on_coarser_pixels(values: np.ndarray, factor: float) -> np.ndarray:
    shape = values.shape[1:]
    coarse = [round(side / factor) for side in shape]
    small = functional.interpolate(torch.from_numpy(values)[None], coarse, mode="area")
    return functional.interpolate(small, shape, mode="bilinear")[0].numpy()
