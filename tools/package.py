"""Write the zips that QGIS installs: the plugin alone, and the plugin with pyqtgraph inside."""

from __future__ import annotations

import argparse
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NAME = "crownwise"
SHIPPED = (
    "LICENSE",
    "README.md",
    "metadata.txt",
    "requirements.txt",
    "__init__.py",
    "plugin.py",
    "algorithms/**/*.py",
    "core/**/*.py",
    "core/**/*.npz",
    "docs/**/*",
    "gui/**/*.py",
    "resources/**/*",
)
WHEEL = runpy.run_path(str(ROOT / "gui/plots/wheel.py"))
PYQTGRAPH = f"pyqtgraph=={WHEEL['VERSION']}"
MOST_BYTES = 25_000_000
_URL, _EMAIL = r"https?://\S+", r"[^@\s]+@[^@\s]+\.[^@\s]+"
CONTACTS = {"tracker": _URL, "repository": _URL, "homepage": _URL, "email": _EMAIL}

Files = dict[str, bytes]


def plugin_files(contacts: dict[str, str]) -> Files:
    paths = (path for pattern in SHIPPED for path in ROOT.glob(pattern) if path.is_file())
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths}
    lines = files["metadata.txt"].decode().splitlines()
    lines = [line for line in lines if line.partition("=")[0] not in contacts]
    # QGIS reads the file with configparser, for which a percent sign is special.
    lines += [f"{key}={value.replace('%', '%%')}" for key, value in contacts.items()]
    files["metadata.txt"] = "".join(f"{line}\n" for line in lines).encode()
    return {name: data for name, data in files.items() if not re.search(r"/\.|~$|\.pyc$", name)}


def compiled_translations() -> Files:
    """Unfinished strings are left out, and so appear in English."""
    lrelease = shutil.which("lrelease")
    if lrelease is None:
        sys.exit("The translations need Qt's lrelease. To install it, run: tools/install --dev")
    with tempfile.TemporaryDirectory() as scratch:
        for source in ROOT.glob("i18n/*.ts"):
            compiled = Path(scratch, source.name).with_suffix(".qm")
            subprocess.run(
                [lrelease, "-silent", "-nounfinished", source, "-qm", compiled], check=True
            )
        return {f"i18n/{path.name}": path.read_bytes() for path in Path(scratch).iterdir()}


def vendored_files(wheel: Path) -> Files:
    """Return a wheel's files, licence included, under vendor/."""
    return {f"vendor/{name}": data for name, data in WHEEL["files_of"](wheel.read_bytes()).items()}


def download_pyqtgraph(folder: Path) -> Path | None:
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--retries=1"]
    subprocess.run([*command, "--only-binary=:all:", f"--dest={folder}", PYQTGRAPH], check=False)
    wheel = next(folder.glob("*.whl"), None)
    if wheel and not WHEEL["is_genuine"](wheel.read_bytes()):
        sys.exit(f"{wheel.name} does not have the checksum in gui/plots/wheel.py.")
    return wheel


def write_zip(path: Path, files: Files) -> None:
    """The same files always give the same bytes."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name in sorted(files):
            entry = zipfile.ZipInfo(f"{NAME}/{name}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, files[name], zipfile.ZIP_DEFLATED)
    if path.stat().st_size > MOST_BYTES:
        path.unlink()
        sys.exit(f"{path.name} would be larger than the plugin repository's 25 MB.")
    print(f"Wrote {path}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=ROOT / "dist", help="where the zips go")
    parser.add_argument("--wheel", type=Path, help="a pyqtgraph wheel, to build offline")
    for key in CONTACTS:
        parser.add_argument(f"--{key}", help="for metadata.txt")
    options = parser.parse_args()
    contacts = {key: vars(options)[key] for key in CONTACTS if vars(options)[key]}
    for key, value in contacts.items():
        if not re.fullmatch(CONTACTS[key], value):
            parser.error(f"{value!r} is not a valid {key} address")

    files = plugin_files(contacts) | compiled_translations()
    metadata = dict(re.findall(r"^(\w+)=(.*)", files["metadata.txt"].decode(), re.MULTILINE))
    stem = f"{NAME}-{metadata['version']}"
    write_zip(options.folder / f"{stem}.zip", files)
    with tempfile.TemporaryDirectory() as scratch:
        bundle = options.folder / f"{stem}-with-pyqtgraph.zip"
        bundle.unlink(missing_ok=True)
        if wheel := options.wheel or download_pyqtgraph(Path(scratch)):
            write_zip(bundle, files | vendored_files(wheel))
        else:
            print(f"pip could not fetch {PYQTGRAPH}, so {bundle.name} was not written.")
    print(f"Publish {stem}.zip. The plugin repository would block the one with pyqtgraph.")
    if missing := [f"{key.upper()}=…" for key in CONTACTS if key not in metadata]:
        print(f"To publish in the QGIS plugin repository, run: make zip {' '.join(missing)}")


if __name__ == "__main__":
    main()
