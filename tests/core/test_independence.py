import subprocess
import sys

IMPORT_ALL_OF_CORE = """
import importlib, pkgutil, sys
import crownwise.core
for module in pkgutil.walk_packages(crownwise.core.__path__, "crownwise.core."):
    importlib.import_module(module.name)
print(*{name.split(".")[0] for name in sys.modules})
"""


def test_core_imports_no_qgis_qt_gdal_or_peer():
    loaded = subprocess.check_output([sys.executable, "-c", IMPORT_ALL_OF_CORE], text=True).split()
    assert "scipy" in loaded
    assert not {"qgis", "PyQt5", "PyQt6", "osgeo", "skimage", "sklearn", "higra"} & set(loaded)
