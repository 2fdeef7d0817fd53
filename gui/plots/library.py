"""pyqtgraph: an installed copy, or else the one that the dock fetched or that the zip carries."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtWidgets import QWidget

from ...algorithms.resources import PLUGIN_FOLDER
from ...core import CrownwiseError
from ...core.runtime.libraries import require
from ...core.runtime.text import tr
from .wheel import VERSION

VENDOR = PLUGIN_FOLDER / "vendor"
_BINDING, _BINDING_VARIABLE = QWidget.__module__.partition(".")[0], "PYQTGRAPH_QT_LIB"


class OtherBindingError(CrownwiseError):
    """pyqtgraph is there, but is loaded for a Qt that is not that of QGIS."""


def own_folder() -> Path:
    """Return the place of the dock's copy: in the profile, where an upgrade leaves it."""
    return Path(QgsApplication.qgisSettingsDirPath(), "crownwise", f"pyqtgraph-{VERSION}")


def pyqtgraph() -> Any:
    """Return the module, or raise with the command that installs it."""
    try:
        module = _imported()
    except CrownwiseError:
        copies = (str(f) for f in (own_folder(), VENDOR) if (f / "pyqtgraph").is_dir())
        if (folder := next(copies, None)) is None or folder in sys.path:
            raise
        # Before an installed copy that is broken, and without the parts of it that did load.
        sys.path.insert(0, folder)
        for name in [name for name in sys.modules if name.partition(".")[0] == "pyqtgraph"]:
            del sys.modules[name]
        module = _imported()
    if (binding := getattr(getattr(module, "Qt", None), "QT_LIB", _BINDING)) != _BINDING:
        message = tr(
            "Another plugin has loaded pyqtgraph for {other}, and this QGIS uses {own}. Set the "
            "variable {variable} to {own} under Settings ▸ Options ▸ System, and restart QGIS."
        )
        raise OtherBindingError(
            message.format(other=binding, own=_BINDING, variable=_BINDING_VARIABLE)
        )
    return module


def _imported() -> Any:
    """Left to itself, pyqtgraph prefers PyQt6 whenever anything has imported that."""
    earlier = os.environ.get(_BINDING_VARIABLE)
    os.environ[_BINDING_VARIABLE] = _BINDING
    try:
        return require("pyqtgraph")
    finally:
        del os.environ[_BINDING_VARIABLE]
        os.environ.update({} if earlier is None else {_BINDING_VARIABLE: earlier})
