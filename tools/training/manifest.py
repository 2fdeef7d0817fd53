"""The manifest: every plot that bears on the networks, with its labels, its use and a checksum."""

from __future__ import annotations

import csv
import hashlib
import sys
from collections.abc import Iterable
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from ..benchmarks.measure import plots

MANIFEST = Path(__file__).with_name("manifest.csv")
_FILES = "area.geojson", "chm.tif", "rgb.tif", "truth.geojson"


class Labels(Enum):
    BOXES = "boxes"
    """On every crown."""
    MOST_BOXES = "most boxes"
    SOME_BOXES = "some boxes"
    """Generous ones, on about half of the crowns."""
    POINTS = "points"
    OUTLINES = "outlines"
    TREELESS = "treeless"
    CUTOUTS = "cutouts"
    """A sheet of single crowns, each with a margin, and classed as alive or dead."""


class Split(Enum):
    TRAINING = "training"
    TUNING = "tuning"
    """Scored as training goes, and used to fit the steps after the network."""
    TEST = "test"
    """Neither trained nor tuned on. The manual's figures are from these."""


class Entry(NamedTuple):
    plot: str
    place: str
    labels: Labels
    split: Split
    checksum: str

    def folder(self) -> Path:
        """Return it, or stop if its files are not those that were listed."""
        folder = plots() / self.plot
        if (found := checksum(plot_files(folder))) != self.checksum:
            sys.exit(f"{folder} has the checksum {found}, but the manifest says {self.checksum}.")
        return folder


def entries(split: Split | None = None) -> list[Entry]:
    with MANIFEST.open(newline="") as file:
        rows = list(csv.reader(file))[1:]
    listed = [Entry(row[0], row[1], Labels(row[2]), Split(row[3]), row[4]) for row in rows]
    return [entry for entry in listed if split in (None, entry.split)]


def labelled_crowns(split: Split) -> str:
    """Return the folders of the plots that crowns can be scored on, as `read_plots` takes them."""
    kinds = Labels.BOXES, Labels.MOST_BOXES
    return " ".join(entry.plot for entry in entries(split) if entry.labels in kinds)


def plot_files(folder: Path) -> list[Path]:
    return [folder / name for name in _FILES if (folder / name).exists()]


def checksum(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
