"""Field plots: polygons, or centres with a radius, from a layer or a table with coordinates."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterField
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from ....core import CrownwiseError
from ....core.arrays import circle_diameter
from ....core.runtime.text import listed, tr
from ... import parameters as p
from ..frame import Frame, is_in_feet
from ..inputs import Inputs
from ..layers.features import POINTS, POLYGONS
from ..layers.stem_table import words_of
from .columns import LABEL, PLOT, RADIUS, STAND, Columns, Measure, folded
from .visits import are_earlier, earlier_visits, visit_times

RELASCOPE_RADIUS = 12
"""In metres: the usual reach of a relascope, for a stem of 34 cm and a factor of 2."""
_SIDES = 128
# A polygon in a circle is a little smaller than it.
_TO_CIRCLE = (2 * math.pi / _SIDES / math.sin(2 * math.pi / _SIDES)) ** 0.5
# In metres: circles of 3 m² and of 1 ha.
_LEAST_RADIUS, _GREATEST_RADIUS = 1, 57
_MOST_MOVED = 20
_AREA = Measure("area size surface fläche площадь", "plot", {"m": 1, "ha": 1e4, "ac": 4046.856})


@dataclass(frozen=True)
class FieldPlots:
    """A polygon in pixel coordinates, a name and a row of `columns` for each plot.

    `rings` has each plot's rows in `all_rows`, if circles of several radii share its centre.
    """

    shapes: list[BaseGeometry]
    names: list[str]
    columns: Columns
    pixel_size: float
    all_rows: Columns
    rings: list[dict[float, int]]

    def __len__(self) -> int:
        return len(self.shapes)

    @property
    def centres(self) -> np.ndarray:
        return np.array([shape.centroid.coords[0] for shape in self.shapes])

    @property
    def hectares(self) -> np.ndarray:
        return np.array([shape.area for shape in self.shapes]) * self.pixel_size**2 / 10_000

    def values(self, inputs: Inputs, parameter: str) -> np.ndarray:
        """Return the field that a parameter names, with NaN and a warning where it is missing."""
        column = self.columns.find(inputs, parameter)
        if column is None:
            message = tr("Choose the measured field of {layer} with {parameter}.")
            raise CrownwiseError(message.format(layer=self.columns.name, parameter=parameter))
        values = self.columns.measured(column, inputs.progress)
        if (missing := np.isnan(values)).any():
            message = tr("Plots left out, as they have no {field}: {names}.")
            names = listed(np.array(self.names)[missing])
            inputs.progress.warn(message.format(field=self.columns.header[column], names=names))
        return values


def plot_parameters() -> list[Any]:
    """Return what `read_plots` reads beside FIELD_PLOTS: PLOT_RADIUS, and two advanced fields."""

    def field(name: str, label: str, hint: str) -> Any:
        chosen = QgsProcessingParameterField(name, label, None, "FIELD_PLOTS", optional=True)
        return p.advanced(p.explained(chosen, hint))

    return [
        p.number(
            "PLOT_RADIUS",
            tr("Plot radius in metres (0 = from a field)"),
            0,
            tr("For plots that are given by their centres."),
        ),
        field(
            "RADIUS_FIELD",
            tr("Plots' radius field"),
            tr("If neither this nor a radius is set, a field with a name such as radius."),
        ),
        field(
            "PLOT_FIELD",
            tr("Plots' name field"),
            tr("If not set, a field with a name such as plot or plot_id."),
        ),
    ]


def read_plots(inputs: Inputs, frame: Frame, pixel_size: float, radius: float = 0) -> FieldPlots:
    """Read FIELD_PLOTS. A table with no CRS takes that of INPUT.

    `radius` serves, in metres, where nothing else gives one. Of several rows for one place, the
    last visit's is kept, and then the first of the widest.
    """
    layer = inputs.features("FIELD_PLOTS", frame, beside="INPUT")
    columns = Columns.of(layer)
    if not len(layer):
        raise CrownwiseError(tr("{layer} has no plots.").format(layer=layer.name))
    if layer.kinds == {POINTS}:
        centres, owners = layer.points()
        columns = columns.part(owners)
        radii = _radii(inputs, columns, frame, radius)
        reaches = radii * _TO_CIRCLE / pixel_size
        shapes = [Point(xy).buffer(reach, _SIDES // 4) for xy, reach in zip(centres, reaches)]
    else:
        shapes = layer.of_kinds(POLYGONS).geometries
        radii = circle_diameter(np.array([shape.area for shape in shapes])) * pixel_size / 2
    names = _names(inputs, columns)
    rings = _rings(inputs, columns, shapes, names, radii.round(2), pixel_size)
    rows = [own[max(own)] for own in rings]
    kept = [shapes[row] for row in rows], [names[row] for row in rows]
    return FieldPlots(*kept, columns.part(rows), pixel_size, columns, rings)


def _radii(inputs: Inputs, columns: Columns, frame: Frame, default: float) -> np.ndarray:
    radii, progress = np.full(len(columns.lines), inputs.number("PLOT_RADIUS")), inputs.progress
    column = columns.find(inputs, "RADIUS_FIELD", None if radii.any() else RADIUS)
    areas = [c for c in columns.named(_AREA) if _AREA.unit_of(columns.header[c])]
    if column is not None:
        title = columns.header[column]
        radii = np.fmax(0, own := columns.lengths(column, RADIUS)) + np.isnan(own) * radii
        if is_in_feet(frame.crs) and not RADIUS.unit_of(title):
            message = tr(
                "The CRS is in feet, but the plots' {field} is taken as metres. If it is in feet, "
                "name it as in radius_ft."
            )
            progress.warn(message.format(field=title))
    elif areas and not radii.any():
        column = areas[0]
        radii = np.nan_to_num(circle_diameter(columns.lengths(column, _AREA)) / 2)
    if column is not None:
        message = tr("The plots' radii are taken from the field {field}.")
        progress.info(message.format(field=columns.header[column]))
    has_relascope = any("baf" in words_of(title) for title in columns.header)
    radii[radii == 0] = default or has_relascope * RELASCOPE_RADIUS
    if not radii.all():
        message = tr("{layer} has plot centres with no radius (features {ids}). Set PLOT_RADIUS.")
        raise CrownwiseError(message.format(layer=columns.name, ids=columns.rows(radii == 0)))
    if (odd := (radii < _LEAST_RADIUS) | (radii > _GREATEST_RADIUS)).any():
        message = tr(
            "{layer}: few plots have a radius of {radius:g} m (features {ids}). Check that it is "
            "in metres, and is no area or code."
        )
        said = {"layer": columns.name, "radius": radii[odd][0], "ids": columns.rows(odd)}
        progress.warn(message.format(**said))
    return radii


def _names(inputs: Inputs, columns: Columns) -> list[str]:
    """Plots that are numbered within their stands are called as in W/1."""
    key = columns.find(inputs, "PLOT_FIELD")
    keys = [key] if key is not None else columns.named(PLOT) + columns.named(LABEL)
    names = columns.texts(keys[0]) if keys else [""] * len(columns.lines)
    if keys and len(set(names)) < len(names) and (stands := columns.named(STAND)):
        names = [f"{stand}/{name}" for stand, name in zip(columns.texts(stands[0]), names)]
    return [name or f"#{number}" for number, name in enumerate(names, 1)]


def _rings(
    inputs: Inputs,
    columns: Columns,
    shapes: list[BaseGeometry],
    names: list[str],
    radii: np.ndarray,
    pixel_size: float,
) -> list[dict[float, int]]:
    """Return for each plot the row of each of its radii, without repeats and earlier visits."""
    places = [tuple(np.round(shape.centroid.coords[0], 2)) for shape in shapes]
    title, times = visit_times(columns)
    first = dict(zip(map(folded, reversed(names)), reversed(places)))
    # A plot that is visited again may be given a better position.
    same = [
        first[name] if math.dist(first[name], place) * pixel_size < _MOST_MOVED else place
        for name, place in zip(map(folded, names), places)
    ]
    earlier = are_earlier(times, same) | are_earlier(times, places)
    if earlier.any():
        inputs.progress.warn(earlier_visits(columns.name, title, columns.rows(earlier)))
    rings: dict[Any, dict[float, int]] = {}
    repeated = np.zeros(len(shapes), bool)
    for row in np.flatnonzero(~earlier).tolist():
        repeated[row] = rings.setdefault(places[row], {}).setdefault(radii[row], row) != row
    if repeated.any():
        message = tr("{layer}: plots in the very place of another are left out: {names}.")
        lost = listed(np.array(names)[repeated])
        inputs.progress.warn(message.format(layer=columns.name, names=lost))
    return list(rings.values())
