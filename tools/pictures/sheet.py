"""A picture of titled panels: maps that QGIS draws, and charts. Sizes are in pixels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from PIL import Image
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QImage

from crownwise.core.hierarchy import Hierarchy

INK, GREY, FOREST, PAPER = "#1d2a24", "#5b6862", "#2e7d4f", "#f3f5f0"
CASING = [withStroke(linewidth=5, foreground="#000000b0")]

# The manual's window shows a picture at about two thirds of this, so the letters are large.
WIDTH = 1200
_MARGIN, _TITLE, _NOTE = 12, 38, 34
_MAP_DPI = 110
_PALETTE, _JPEG_QUALITY = 128, 78

# At 72 dots an inch, a point is a pixel.
mpl.rcParams.update(
    {
        "figure.dpi": 72,
        "font.family": "DejaVu Sans",
        "font.size": 17,
        "text.color": INK,
        "axes.edgecolor": GREY,
        "axes.labelcolor": INK,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "xtick.color": GREY,
        "ytick.color": GREY,
        "lines.solid_capstyle": "round",
        "legend.frameon": False,
        "legend.borderpad": 0,
        "legend.borderaxespad": 0,
        "legend.handlelength": 0.9,
        "legend.handleheight": 0.9,
        "legend.handletextpad": 0.4,
        "legend.columnspacing": 0.6,
    }
)


class Sheet:
    """Panels are added from left to right, row by row. `shape` is their width over their height."""

    def __init__(self, columns: int, rows: int = 1, shape: float = 1, width: int = WIDTH) -> None:
        self._columns, self._count, self._note_place = columns, 0, (0, 0)
        across = (width - _MARGIN) // columns - _MARGIN
        self._size = across, round(across / shape)
        self._row_height = _TITLE + self._size[1] + _NOTE
        self._figure = Figure(figsize=(width / 72, (rows * self._row_height + 4) / 72))

    def panel(self, title: str, note: str = "", inset: Sequence[int] = (0, 0, 0, 0)) -> Axes:
        """Return axes that leave `inset` free at the panel's left, bottom, right and top."""
        row, place = divmod(self._count, self._columns)
        self._count += 1
        (across, down), whole = self._size, self._figure.bbox.size
        left = _MARGIN + place * (across + _MARGIN)
        bottom = whole[1] - row * self._row_height - _TITLE - down
        self._figure.text(left, bottom + down + 10, title, size=19, weight="bold", transform=None)
        self._note_place = left, bottom - 9
        self.note(note)
        corner = np.add((left, bottom), inset[:2])
        size = np.subtract(self._size, inset[:2]) - inset[2:]
        return self._figure.add_axes([*corner / whole, *size / whole])

    def map(self, title: str, layers: Sequence[Any], view: QgsRectangle, note: str = "") -> Axes:
        """The first layer is on top. The axes are in the map's coordinates."""
        settings = QgsMapSettings()
        settings.setLayers(list(layers))
        settings.setDestinationCrs(layers[-1].crs())
        settings.setOutputSize(QSize(*self._size))
        settings.setOutputDpi(_MAP_DPI)
        settings.setExtent(view)
        job = QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        drawn = np.asarray(from_qt(job.renderedImage()))
        return self.array(title, drawn, settings.visibleExtent(), note)

    def array(
        self, title: str, values: np.ndarray, extent: QgsRectangle, note: str = "", **look: Any
    ) -> Axes:
        axes = self.panel(title, note)
        edges = extent.xMinimum(), extent.xMaximum(), extent.yMinimum(), extent.yMaximum()
        axes.imshow(values, extent=edges, aspect="auto", **{"interpolation": "nearest", **look})
        axes.set_axis_off()
        axes.autoscale(False)
        return axes

    def note(self, text: str) -> None:
        """Write under the latest panel."""
        self._figure.text(*self._note_place, text, color=GREY, va="top", transform=None)

    def key(self, colours: Mapping[str, str]) -> None:
        """Put a legend under the latest panel."""
        self._figure.legend(
            handles=[Patch(fc=colour, ec=GREY, label=name) for name, colour in colours.items()],
            ncol=len(colours),
            loc="upper left",
            bbox_to_anchor=self._note_place / self._figure.bbox.size,
            labelcolor=GREY,
        )

    def image(self) -> Image.Image:
        canvas = FigureCanvasAgg(self._figure)
        canvas.draw()
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def part(layer: Any, east: float, south: float, across: float, down: float = 0) -> QgsRectangle:
    """Return a view that starts so many metres from a layer's upper left corner."""
    left, top = layer.extent().xMinimum() + east, layer.extent().yMaximum() - south
    return QgsRectangle(left, top - (down or across), left + across, top)


def zoom(axes: Axes, view: QgsRectangle) -> None:
    axes.set(xlim=(view.xMinimum(), view.xMaximum()), ylim=(view.yMinimum(), view.yMaximum()))


def scale_bar(axes: Axes, metres: float) -> None:
    length = metres / np.ptp(axes.get_xlim())
    look = {"color": "white", "path_effects": CASING, "transform": axes.transAxes}
    axes.plot([0.04, 0.04 + length], [0.04, 0.04], linewidth=3, **look)
    axes.text(0.04 + length / 2, 0.06, f"{metres:,} m", ha="center", va="bottom", size=16, **look)


def draw_tree(
    axes: Axes, tree: Hierarchy, levels: np.ndarray, colours: Sequence[str]
) -> np.ndarray:
    """Draw each merge at its level and in its colour, and return the nodes' places across."""
    places = tree.starts + tree.sizes / 2
    for node in np.flatnonzero(~tree.is_root):
        up = tree.parent[node]
        axes.plot(places[[node, node, up]], levels[[node, up, up]], color=colours[up], linewidth=2)
    axes.set_axis_off()
    return places


def from_qt(picture: QImage) -> Image.Image:
    rgba = picture.convertToFormat(QImage.Format.Format_RGBA8888)
    data = rgba.constBits().asstring(rgba.sizeInBytes())
    return Image.frombytes("RGBA", (rgba.width(), rgba.height()), data).convert("RGB")


def save(picture: Image.Image, path: Path) -> None:
    if path.suffix == ".png":
        picture.quantize(_PALETTE, Image.Quantize.LIBIMAGEQUANT).save(path, optimize=True)
    else:
        picture.save(path, quality=_JPEG_QUALITY, optimize=True)
