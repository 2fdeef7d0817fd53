"""What runs on a worker of a Dask cluster, which has this package as `crownwise` and no QGIS.

The path of this module never changes, so that a worker of any release can say which it is.
"""

from __future__ import annotations

import sys
import warnings
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any, Callable

from ...core.runtime.libraries import require
from ...core.version import VERSION

# GDAL 3.7 and later ask to be told whether to raise. Either suits us, and the worker is not ours.
warnings.filterwarnings("ignore", r"Neither \w+\.UseExceptions", FutureWarning)


def version() -> str:
    """Return the release, if what reading a raster needs is installed too."""
    import_module(".rasters.scene", __package__)
    return VERSION


def bind(package: str, release: str, work: bytes) -> Callable[[bytes], Any]:
    return partial(run, package, release, work)


def run(package: str, release: str, work: bytes, unit: bytes) -> Any:
    """Return `work(unit)`, both packed by a plugin whose folder is called `package`."""
    if release != VERSION:
        # A worker can join after the cluster was checked.
        raise ImportError(f"crownwise {VERSION}")
    if package not in sys.modules:
        # Imports are relative, so under this name the results too are of the plugin's classes.
        alias = ModuleType(package)
        alias.__path__ = sys.modules["crownwise"].__path__
        sys.modules.setdefault(package, alias)
    unpack = require("distributed.protocol.pickle").loads
    return unpack(work)(unpack(unit))
