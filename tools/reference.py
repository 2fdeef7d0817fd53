"""Write docs/reference.md from the provider: every algorithm, with its help and parameters."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm
from qgis.core import QgsProcessingParameterDefinition as Parameter

import crownwise
from crownwise.algorithms.provider import GROUPS

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference.md"
_INTRODUCTION = """# Algorithm reference

`make docs` writes this page from the algorithms themselves. Run any of them as
`qgis_process run crownwise:ID -- NAME=VALUE …`, giving a choice by its number. Names in **bold**
are required, and those in *italics* are among the dialog's advanced parameters. Lengths are metres
whatever the CRS, or map units on a raster with no CRS. An ISOL (isolation) is one segment of a
crown delineation; other terms are in the [glossary](glossary.md).
"""
_KINDS = {
    "source": "vector layer",
    "sink": "vector layer",
    "rasterDestination": "raster",
    "fileDestination": "file",
    "folderDestination": "folder",
    "enum": "choice",
    "string": "text",
    "boolean": "true or false",
    "crs": "CRS",
    "pointcloud": "point cloud layer",
    "outputNumber": "number",
    "outputBoolean": "true or false",
}


def reference(provider: Any) -> str:
    ours = [kind.__name__.lower() for group in GROUPS for kind in group.ALGORITHMS]
    models = sorted({algorithm.name() for algorithm in provider.algorithms()} - set(ours))
    algorithms = [provider.algorithm(name) for name in ours + models]
    algorithms.sort(key=lambda algorithm: algorithm.groupId() == "steps")
    index, sections = ["| Group | Algorithms |", "|---|---|"], []
    for group, members in groupby(algorithms, lambda algorithm: algorithm.group()):
        sections += ["", f"## {group}"]
        links = []
        for algorithm in members:
            links.append(f"[{algorithm.displayName()}](#{algorithm.name()})")
            sections += _section(algorithm)
        index.append(_row(group, ", ".join(links)))
    return "\n".join([_INTRODUCTION, *index, *sections, ""])


def _section(algorithm: Any) -> Iterator[str]:
    yield f"\n### {algorithm.name()}\n"
    is_model = isinstance(algorithm, QgsProcessingModelAlgorithm)
    text = algorithm.helpContent()["ALG_DESC"] if is_model else algorithm.shortHelpString()
    yield f"**{algorithm.displayName()}.** " + _escaped(text).replace("\n", "\n\n")
    yield "\n| Input | Type | Default | Meaning |\n|---|---|---|---|"
    for given in algorithm.parameterDefinitions():
        if not given.isDestination():
            yield _row(_name(given), _kind(given), _default(given), _meaning(given))
    yield "\n| Output | Type | Meaning |\n|---|---|---|"
    for output in algorithm.destinationParameterDefinitions():
        yield _row(_name(output), _kind(output), _meaning(output))
    for output in algorithm.outputDefinitions():
        if output.type() in ("outputNumber", "outputBoolean"):
            yield _row(output.name(), _kind(output), f"{output.description()}.")


def _name(parameter: Any) -> str:
    """Qt shows no bold or italics on code, so these names are plain text."""
    name = parameter.name()
    has_default = parameter.defaultValue() is not None and not parameter.isDestination()
    if not (parameter.flags() & Parameter.Flag.FlagOptional or has_default):
        return f"**{name}**"
    return f"*{name}*" if parameter.flags() & Parameter.Flag.FlagAdvanced else name


def _kind(parameter: Any) -> str:
    return _KINDS.get(parameter.type(), parameter.type())


def _default(parameter: Any) -> str:
    value = parameter.defaultValue()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return ",".join(map(str, value))
    return f"{value:g}" if isinstance(value, (int, float)) else _escaped(value or "")


def _meaning(parameter: Any) -> str:
    text = _escaped(f"{parameter.description()}. {parameter.help()}".strip())
    options = parameter.options() if parameter.type() == "enum" else []
    # On one line, as Qt cannot show a line break in a cell.
    choices = " · ".join(f"`{n}` {_escaped(option)}" for n, option in enumerate(options))
    return f"{text} {choices}".strip()


def _escaped(text: str) -> str:
    return re.sub(r"[|*<]", r"\\\g<0>", text)


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    from processing.core.Processing import Processing  # It needs the application.

    Processing.initialize()
    plugin = crownwise.classFactory(None)
    plugin.initProcessing()
    PAGE.write_text(reference(plugin.provider), "utf-8")
    plugin.unload()
    print(f"Wrote {PAGE}")


if __name__ == "__main__":
    main()
