"""pyqtgraph: an installed copy, or else the one that some zips of the plugin carry."""

from __future__ import annotations

import sys
from typing import Any

# pyqtgraph uses whichever Qt is already imported.
import qgis.PyQt.QtWidgets  # noqa: F401

from ...algorithms.resources import PLUGIN_FOLDER
from ...core import CrownwiseError
from ...core.runtime.libraries import require

VENDOR = PLUGIN_FOLDER / "vendor"


def pyqtgraph() -> Any:
    """Return the module, or raise with the command that installs it."""
    try:
        return require("pyqtgraph")
    except CrownwiseError:
        if not (VENDOR / "pyqtgraph").is_dir() or str(VENDOR) in sys.path:
            raise
    sys.path.append(str(VENDOR))
    return require("pyqtgraph")
