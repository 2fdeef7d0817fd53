"""Each field of a tree: its name, type, unit and meaning, and the layers that have it."""

from __future__ import annotations

from enum import Flag, auto
from typing import Any, NamedTuple

from ..arrays import circle_diameter


class Layer(Flag):
    """The layers of trees, by the job that writes them. TOP is shared by ISOLs and the dock."""

    MAPPED = auto()
    MERGED = auto()
    REVIEWED = auto()
    KEPT = auto()
    TOP = auto()
    COUNTED = auto()
    LISTED = auto()
    CLASSIFIED = auto()
    COMPARED = auto()


class TreeField(NamedTuple):
    """`name` fits a Shapefile. A field that `is_derived` is emptied when the outline changes."""

    name: str
    kind: type
    unit: str
    meaning: str
    layers: Layer
    is_derived: bool = False


ALIVE, DEAD = "alive", "dead"
"""The values of `class` where no samples named others. They are never translated."""

_CROWNS, _LISTED = Layer.MAPPED | Layer.MERGED, Layer.LISTED

# A layer has its fields in this order.
TREE_FIELDS = (
    TreeField("crown_id", int, "", "The crown's number, from 1", _CROWNS),
    TreeField("tree_id", int, "", "The tree's number, from 1", Layer.COUNTED | _LISTED),
    TreeField("x", float, "map units", "Where the tree stands", _LISTED),
    TreeField("y", float, "map units", "Where the tree stands", _LISTED),
    TreeField("stand_id", int, "", "The first stand that contains it", _LISTED),
    TreeField("area_m2", float, "m²", "Crown area", _CROWNS),
    TreeField("diameter_m", float, "m", "Diameter of a circle of the crown's area", _CROWNS),
    TreeField("height_m", float, "m", "Height of the top", Layer.MAPPED | Layer.TOP | _LISTED),
    TreeField("n_isols", int, "", "The ISOLs that it was built from", _CROWNS, True),
    TreeField("node_id", int, "", "Its node in the hierarchy", Layer.MERGED, True),
    TreeField("likeness", float, "", "Chance of one crown", Layer.MAPPED | Layer.REVIEWED, True),
    TreeField(
        "review", str, "", "The analyst's verdict or correction", Layer.REVIEWED | Layer.KEPT
    ),
    TreeField(
        "kept", int, "", "1 if a run took it over from earlier corrections", Layer.KEPT, True
    ),
    TreeField("top_x", float, "map units", "Where the top is", Layer.TOP),
    TreeField("top_y", float, "map units", "Where the top is", Layer.TOP),
    TreeField("confidence", float, "", "From 0 to 1, that it is a tree", Layer.COUNTED),
    TreeField("zone_id", int, "", "The zone that it is counted in", Layer.COUNTED),
    TreeField("crown_m", float, "m", "Crown diameter", _LISTED),
    TreeField("crown_m2", float, "m²", "Area of a circle of that diameter", _LISTED),
    TreeField("class", str, "", "Its species or other class, or alive or dead", Layer.CLASSIFIED),
    TreeField("class_p", float, "", "Chance that the class is right", Layer.CLASSIFIED, True),
    TreeField("dbh_cm", float, "cm", "Diameter at breast height", _LISTED, True),
    TreeField("agb_kg", float, "kg", "Dry biomass above the ground", _LISTED, True),
    TreeField("change", str, "", "standing, lost, died, new or unsure", Layer.COMPARED),
    TreeField("change_why", str, "", "Why it is unsure, or that it went earlier", Layer.COMPARED),
    TreeField("h_before", float, "m", "Height in the earlier flight", Layer.COMPARED, True),
    TreeField("h_after", float, "m", "Height in the later flight", Layer.COMPARED, True),
    TreeField("dh_m", float, "m", "The change in height", Layer.COMPARED, True),
    TreeField("dh_sd_m", float, "m", "Standard deviation of its noise", Layer.COMPARED, True),
    TreeField("edge", int, "", "1 if the edge of the data cuts the crown", _LISTED),
    TreeField("note", str, "", "Why a value is missing", _LISTED),
    TreeField("input_id", int, "", "The feature that it was read from", _LISTED),
    TreeField("vol_m3", float, "m³", "Stem volume", _LISTED, True),
    TreeField("carbon_kg", float, "kg", "Carbon in its biomass", _LISTED, True),
)


def fields_of(*layers: Layer) -> dict[str, type]:
    """Return the names and types of the fields of some layers, one layer after another.

    >>> list(fields_of(Layer.COUNTED))
    ['tree_id', 'confidence', 'zone_id']
    """
    return {f.name: f.kind for layer in layers for f in TREE_FIELDS if layer & f.layers}


def outdated_fields() -> list[str]:
    """Return the fields that were worked out for one outline, and do not hold for another."""
    return [field.name for field in TREE_FIELDS if field.is_derived]


def size_columns(areas: Any) -> dict[str, Any]:
    """Return the fields that follow from the area of one crown or of many, in square metres."""
    return {"area_m2": areas, "diameter_m": circle_diameter(areas)}
