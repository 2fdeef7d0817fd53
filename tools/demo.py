"""Map the sample stand's crowns through qgis_process, and have QGIS draw them."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsBilinearRasterResampler,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

from crownwise.algorithms import styles

PICTURE_SIDE = 1200


def process(algorithm: str, **parameters: object) -> None:
    arguments = [f"{name}={value}" for name, value in parameters.items()]
    command = ["qgis_process", "run", f"crownwise:{algorithm}", "--", *arguments]
    if status := subprocess.run(command, check=False).returncode:
        sys.exit(status)


def draw(image: Path, crowns: Path, tops: Path, picture: Path) -> None:
    background = QgsRasterLayer(str(image))
    background.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())
    layers = [QgsVectorLayer(str(path)) for path in (tops, crowns)]
    for layer, colour in zip(layers, (styles.MAGENTA, styles.YELLOW)):
        styles.plain(colour)(layer)
    settings = QgsMapSettings()
    settings.setLayers([*layers, background])
    settings.setDestinationCrs(background.crs())
    settings.setExtent(background.extent())
    settings.setOutputSize(QSize(PICTURE_SIDE, PICTURE_SIDE))
    settings.setOutputDpi(96)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    if not job.renderedImage().save(str(picture)):
        sys.exit(f"{picture} cannot be written.")


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "demo").resolve()
    sample = folder / "sampledata" / "crowns"
    crowns, tops, picture = (folder / name for name in ("crowns.gpkg", "tops.gpkg", "crowns.png"))
    report = folder / "accuracy.html"
    process("sampledata", OUTPUT=sample.parent)
    process("mapcrowns", INPUT=sample / "rgb.tif", OUTPUT=crowns, OUTPUT_TOPS=tops)
    process("assess", INPUT=crowns, REFERENCE=sample / "truth.gpkg", OUTPUT_REPORT=report)
    application = QgsApplication([], False)
    application.initQgis()
    draw(sample / "rgb.tif", crowns, tops, picture)
    application.exitQgis()
    print(f"\nCrowns:   {crowns}\nPicture:  {picture}\nAccuracy: {report}")


if __name__ == "__main__":
    main()
