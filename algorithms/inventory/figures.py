"""The stand table and the stock table as columns, for the layers and the report alike."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.inventory import Inventory
from ...core.inventory.equations.allometry import CARBON_SHARE
from ...core.inventory.findings.notes import stand_notes
from ...core.inventory.stock.table import best_figures
from .reading import InventoryInput

ADJUSTED = {
    "stems": ["adj_ha", "adj_lo", "adj_hi"],
    "basal_area": ["ba_adj", "ba_lo", "ba_hi"],
    "volume": ["vol_adj", "vol_lo", "vol_hi"],
    "biomass": ["agb_adj", "agb_lo", "agb_hi"],
}
_CARBON = ["c_adj", "c_lo", "c_hi"]
STAND_FIELDS = {
    "stand_id": int,
    "stand": str,
    **dict.fromkeys(["area_ha", "data_ha"], float),
    "n_trees": int,
    **dict.fromkeys(["trees_ha", "cover_pct", "gap_pct", "h_mean_m", "h_top_m"], float),
    **dict.fromkeys(["ba_m2_ha", "agb_t_ha"], float),
    "n_plots": int,
    **dict.fromkeys([*ADJUSTED["stems"], *ADJUSTED["basal_area"]], float),
    "note": str,
    **dict.fromkeys(["dq_cm", "vol_m3_ha", *ADJUSTED["volume"], "vol_total"], float),
    **dict.fromkeys([*ADJUSTED["biomass"], "agb_total", "c_t_ha", *_CARBON, "c_total"], float),
    **dict.fromkeys(["dead_ha", "value"], float),
}
STOCK_FIELDS = {
    **dict.fromkeys(["row_id", "stand_id"], int),
    **dict.fromkeys(["stand", "class"], str),
    **dict.fromkeys(["dbh_from", "dbh_to", "stems_ha", "ba_m2_ha", "vol_m3_ha"], float),
    **dict.fromkeys(["vol_total", "value"], float),
    "source": str,
}
DECIMALS = 3


def stand_columns(forest: InventoryInput, result: Inventory) -> dict[str, Any]:
    table, stock, hectares = result.table, result.stock, forest.site.hectares
    unknown = np.full(len(result.outlines), np.nan)
    gaps = unknown
    if result.gaps is not None:
        gaps = hectares(np.array([sum(gap.area for gap in own) for own in result.gaps], float))
    stems, basal_area, volume, biomass = best_figures(table, result.adjustment)
    measures = {
        "trees_ha": table.density,
        "cover_pct": table.cover,
        "gap_pct": 100 * gaps / np.where(table.hectares > 0, table.hectares, np.nan),
        "h_mean_m": table.mean_height,
        "h_top_m": table.top_height,
        "ba_m2_ha": table.basal_area,
        "agb_t_ha": table.biomass,
        "dq_cm": quadratic_mean_dbh(stems, basal_area),
        "vol_m3_ha": table.volume,
        "vol_total": volume * table.hectares,
        "agb_total": biomass * table.hectares,
        "c_t_ha": CARBON_SHARE * table.biomass,
        "c_total": CARBON_SHARE * biomass * table.hectares,
        "dead_ha": unknown,
        "value": unknown,
    }
    if stock.is_dead.any() or stock.names[0]:  # The first name is "alive" if any tree is.
        measures["dead_ha"] = stock.by_stand(stock.stems * stock.is_dead) + 0 * table.density
    if forest.rules.prices:
        measures["value"] = stock.by_stand(stock.value) * table.hectares + 0 * volume
    for measure, names in ADJUSTED.items():
        found = [unknown] * 3 if result.adjustment is None else result.adjustment.estimates(measure)
        measures.update(zip(names, found))
    measures.update({c: CARBON_SHARE * measures[b] for c, b in zip(_CARBON, ADJUSTED["biomass"])})
    areas = hectares(np.array([outline.area for outline in result.outlines]))
    return {
        "stand_id": 1 + np.arange(len(unknown)),
        "stand": forest.stand_names[: len(unknown)],
        "area_ha": areas.round(5),
        "data_ha": table.hectares.round(5),
        "n_trees": unknown if forest.mapped is None else table.n_trees,
        **{name: values.round(DECIMALS) for name, values in measures.items()},
        "n_plots": 0 if result.adjustment is None else result.adjustment.n_plots,
        "note": [" ".join(notes) or None for notes in stand_notes(result, areas)],
    }


def stock_columns(forest: InventoryInput, result: Inventory) -> dict[str, Any]:
    stock = result.stock
    hectares = result.table.hectares[stock.stands]
    is_priced = bool(forest.rules.prices) & ~(np.isclose(stock.unpriced, stock.volume))
    return {
        "row_id": 1 + np.arange(len(hectares)),
        "stand_id": stock.stands + 1,
        "stand": [forest.stand_names[stand] for stand in stock.stands],
        "class": [stock.names[code] or None for code in stock.classes],
        "dbh_from": stock.dbh,
        "dbh_to": stock.dbh + stock.width,
        "stems_ha": stock.stems.round(DECIMALS + 1),
        "ba_m2_ha": stock.basal_area.round(DECIMALS + 1),
        "vol_m3_ha": stock.volume.round(DECIMALS + 1),
        "vol_total": (stock.volume * hectares).round(DECIMALS),
        "value": np.where(is_priced, stock.value * hectares, np.nan).round(DECIMALS),
        "source": [stock.sources[stand] for stand in stock.stands],
    }


def quadratic_mean_dbh(stems: Any, basal_area: Any) -> Any:
    """Return, in cm, the DBH of the stem of mean basal area."""
    return 200 * np.sqrt(basal_area / np.pi / np.where(stems > 0, stems, np.nan))
