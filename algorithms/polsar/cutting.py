"""Cutting a hierarchy at the number asked for, and saying so when that cannot be."""

from __future__ import annotations

from typing import Any

from ...core import Progress
from ...core.polsar.dendrogram import SIGNIFICANCE, Dendrogram, Partition
from ...core.runtime.text import tr
from .. import parameters as p
from ..io.inputs import Inputs


def significance() -> Any:
    return p.advanced(
        p.number(
            "SIGNIFICANCE",
            tr("Significance of the automatic choice, in percent"),
            100 * SIGNIFICANCE,
            tr("Used when the number is 0. A higher value gives more classes."),
            most=100,
        )
    )


def cut(dendrogram: Dendrogram, count: int, inputs: Inputs, progress: Progress) -> Partition:
    """Return `count` groups; with 0, those of the locally adaptive termination."""
    if not count:
        partition = dendrogram.terminate(inputs.number("SIGNIFICANCE") / 100)
        progress.info(tr("Number chosen: {count}").format(count=len(partition.groups)))
        return partition
    partition = dendrogram.cut(count)
    found = len(partition.groups)
    if found > count:
        message = tr("Nodata parts the image into {found:,} pieces, so there are not {count:,}.")
        progress.warn(message.format(found=found, count=count))
    elif 0 < found < count:
        message = tr("The finest level of the hierarchy has {found:,} groups, not {count:,}.")
        progress.warn(message.format(found=found, count=count))
    return partition
