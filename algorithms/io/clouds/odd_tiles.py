"""What the log says of tiles that are unlike their neighbours."""

from __future__ import annotations

from collections.abc import Sequence

from ....core import Progress
from ....core.lidar.clouds.seams import Fault, Finding
from ....core.runtime.text import tr

_NAMED_TILES = 10


def listed(names: Sequence[str]) -> str:
    return ", ".join([*names[:_NAMED_TILES], *["…"] * (len(names) > _NAMED_TILES)])


def warn_of(findings: Sequence[Finding], names: Sequence[str], progress: Progress) -> None:
    """Give one warning for each kind of fault, which names the tiles that have it."""
    messages = {
        Fault.HEIGHTS: tr(
            "{tiles}: heights above the ground, where {others} holds elevations. Each is measured "
            "from its own ground, and the terrain is left empty where there are no elevations."
        ),
        Fault.STEP: tr(
            "{tiles}: the ground differs by {step:+,.1f} m from that of {others} where they meet, "
            "as on another vertical datum. Each is measured from its own ground, so the heights "
            "hold, and the terrain has a step."
        ),
        Fault.UNIT: tr(
            "{tiles}: the elevations are {step:.2f} times those of {others}, so one is in feet and "
            "one in metres. They are converted to match. If the trees then have the wrong heights, "
            "set Z_UNIT."
        ),
        Fault.ALL_GROUND: tr(
            "{tiles}: every point is classed as ground, though the trees of {others} reach it. The "
            "ground is found there without the class. If that shows no trees, the file holds the "
            "ground's points alone."
        ),
        Fault.COPY: tr(
            "{tiles}: the same area as {others}. Both are used, and the higher return counts. If "
            "one is another flight or an older version, move it out of the delivery."
        ),
    }
    for fault, message in messages.items():
        if found := [finding for finding in findings if finding.fault is fault]:
            tiles = listed([names[finding.tile] for finding in found])
            others = listed(list(dict.fromkeys(names[finding.other] for finding in found)))
            progress.warn(message.format(tiles=tiles, others=others, step=found[0].step))
