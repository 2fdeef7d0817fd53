"""Optional libraries: imported when first needed, with the command that installs a missing one."""

from __future__ import annotations

import importlib
import sys
import sysconfig
from pathlib import Path
from types import ModuleType

from .errors import CrownwiseError
from .text import tr

# A library that is too old for this numpy fails on a name that has gone.
_BROKEN = ImportError, AttributeError


def require(module: str, package: str | None = None) -> ModuleType:
    """Import a module, or raise with the way to install `package`, its name for pip."""
    try:
        return importlib.import_module(module)
    except _BROKEN as error:
        message = tr("This needs the Python library {module}, which could not be loaded ({cause}).")
        problem = message.format(module=module, cause=error)
    raise CrownwiseError(f"{problem} {install_advice(package or module)}")


def is_installed(module: str) -> bool:
    try:
        importlib.import_module(module)
    except _BROKEN:
        return False
    return True


def install_advice(package: str) -> str:
    """Return a sentence with the command that installs a package into the Python of QGIS."""
    command = f'-m pip install --user "{package}"'
    if sys.platform == "win32":
        advice = tr("Run this in the OSGeo4W Shell, then restart QGIS: {command}")
        return advice.format(command=f"python {command}")
    if sys.platform != "darwin" and _is_externally_managed():
        command += " --break-system-packages"
    advice = tr("Run this in a terminal, then restart QGIS: {command}")
    return advice.format(command=f'"{_python()}" {command}')


def _python() -> Path:
    """Inside QGIS, `sys.executable` can be QGIS itself."""
    program = Path(sys.executable)
    if program.name.startswith("python"):
        return program
    beside = (Path(sys.prefix, "bin", "python3"), program.with_name("python"))
    return next((path for path in beside if path.exists()), Path("python3"))


def _is_externally_managed() -> bool:
    """Where a distribution says so, pip wants a flag even to install in the user's own folder."""
    return Path(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED").exists()
