"""The order of the report: a summary, the warnings, the tables, each stand, and the method."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ....core import Progress
from ....core.inventory import Inventory
from ....core.runtime.text import tr
from ....core.version import VERSION
from ...report import Report
from ..figures import stand_columns
from ..methods import methods
from ..reading import InventoryInput
from .field import add_field
from .maps import Maps
from .stands import add_stand_pages, add_stand_tables
from .stock import StockView
from .summary import add_summary


class Findings(NamedTuple):
    """This run's `warnings`, those `inherited` with its inputs, and the inputs by title."""

    warnings: Sequence[str]
    inherited: Sequence[str]
    sources: Sequence[tuple[str, str]]


def inventory_report(
    title: str, forest: InventoryInput, result: Inventory, findings: Findings, progress: Progress
) -> Report:
    report, columns = (
        Report(title or tr("Forest inventory"), dense=True),
        stand_columns(forest, result),
    )
    add_summary(report, forest, result, columns)
    report.heading(tr("Warnings"), short=True)
    report.items([*findings.warnings, *findings.inherited], stand_out=True)
    if not (findings.warnings or findings.inherited):
        report.paragraph(tr("This run gave no warning."))

    stock = StockView(forest, result)
    maps = Maps(forest, result, stock)
    report.heading(tr("The whole area"))
    maps.add_whole(report)
    stock.add(report)
    add_stand_tables(report, result, columns)
    if forest.stands is not None and len(forest.stands) > 1:
        add_stand_pages(report, result, columns, maps, stock, progress)
    add_field(report, forest, result)

    report.heading(tr("Sources and methods"))
    report.table([], findings.sources)
    for sentences in methods(forest, result):
        report.paragraph(" ".join(sentences))
    report.paragraph(tr("Made with Crownwise {version}.").format(version=VERSION))
    return report
