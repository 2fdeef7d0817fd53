import configparser
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from files import write_raster

from crownwise.core.version import VERSION

ROOT = Path(__file__).resolve().parents[1]
CONTACTS = {
    "tracker": "https://example.org/a%20b/issues",
    "repository": "https://example.org/code",
    "homepage": "https://example.org",
    "email": "someone@example.org",
}
READ_WITHOUT_QGIS = """
import importlib, pkgutil, sys
sys.modules["qgis"] = sys.modules["PyQt5"] = sys.modules["PyQt6"] = None
import crownwise.core
for module in pkgutil.walk_packages(crownwise.core.__path__, "crownwise.core."):
    importlib.import_module(module.name)
from crownwise.algorithms.io.rasters.scene import open_raster
from crownwise.core.raster.scene import Window
print(crownwise.core.__file__, open_raster(sys.argv[1]).read(Window(0, 0, 2, 3)).sum())
"""


def package(folder, **options):
    arguments = [f"--{key}={value}" for key, value in {"folder": folder, **options}.items()]
    command = [sys.executable, ROOT / "tools/package.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def metadata(path):
    parser = configparser.ConfigParser()
    parser.read_string(zipfile.ZipFile(path).read("crownwise/metadata.txt").decode())
    return dict(parser["general"])


def modules(root, *packages):
    return {
        p.relative_to(root).as_posix() for name in packages for p in root.glob(f"{name}/**/*.py")
    }


def weights_and_manual(root):
    """The bytes of each, by name, under a folder or a `zipfile.Path`."""
    manual = [path.relative_to(ROOT).as_posix() for path in ROOT.glob("docs/**/*.*")]
    assert "docs/images/job.jpg" in manual
    weights = [path.relative_to(ROOT).as_posix() for path in ROOT.glob("core/**/*.npz")]
    assert "core/crowns/prediction/image.npz" in weights
    return {name: (root / name).read_bytes() for name in [*weights, *manual]}


def qgis_process(home, plugin, *arguments, locale="en"):
    """Runs in a profile whose only copy of the plugin is the one that the test put there."""
    settings = home / "profiles/default/QGIS"
    settings.mkdir(exist_ok=True)
    (settings / "QGIS3.ini").write_text(
        f"[PythonPlugins]\n{plugin}=true\n[locale]\noverrideFlag=true\nuserLocale={locale}\n"
    )
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(home), "PYTHONPATH": ""}
    command = ["qgis_process", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    path = tmp_path_factory.mktemp("wheel") / "pyqtgraph.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for name in ("/__init__.py", "/examples/a.py", "-0.dist-info/LICENSE.txt"):
            archive.writestr(f"pyqtgraph{name}", "")
    return path


@pytest.fixture(scope="module")
def zips(tmp_path_factory, wheel):
    folder = tmp_path_factory.mktemp("dist")
    package(folder, wheel=wheel, **CONTACTS).check_returncode()
    return sorted(folder.iterdir(), key=lambda path: len(path.name))


@pytest.fixture
def clone(tmp_path):
    """A copy of the working tree, in a plugins folder under another name."""
    folder = tmp_path / "profiles/default/python/plugins/my-crownwise-main"
    skipped = shutil.ignore_patterns(".*", "__pycache__", "build", "demo", "dist", "*.egg-info")
    return shutil.copytree(ROOT, folder, ignore=skipped)


def test_the_zip_obeys_the_plugin_repositorys_rules(zips):
    names = zipfile.ZipFile(zips[0]).namelist()
    assert {name.split("/")[0] for name in names} == {"crownwise"}
    inside = {name.removeprefix("crownwise/") for name in names}
    assert {"LICENSE", "__init__.py", "requirements.txt", "i18n/crownwise_fr.qm"} <= inside
    assert modules(ROOT, "core", "algorithms", "gui") <= inside
    unwanted = ("tests/", "tools/", "vendor/", "__pycache__", "/.")
    assert not [name for name in names if any(part in name for part in unwanted)]
    assert zips[0].stat().st_size < 25e6
    fields = metadata(zips[0])
    assert CONTACTS.items() <= fields.items()
    assert all(fields[k] for k in ("name", "qgisminimumversion", "description", "about", "author"))
    assert fields["icon"] in inside


def test_the_version_is_the_same_everywhere(zips):
    fields = metadata(zips[0])
    assert fields["version"] == fields["changelog"].split()[0] == VERSION
    assert zips[0].name == f"crownwise-{VERSION}.zip"
    assert f'\nversion = "{VERSION}"' in (ROOT / "pyproject.toml").read_text()


def test_both_zips_hold_the_networks_weights_and_the_whole_manual(zips):
    for path in zips:
        plugin = zipfile.Path(path, "crownwise/")
        assert weights_and_manual(plugin) == weights_and_manual(ROOT)
        assert (plugin / "README.md").is_file()


def test_the_second_zip_adds_pyqtgraph_and_its_licence(zips):
    alone, bundled = (set(zipfile.ZipFile(path).namelist()) for path in zips)
    assert bundled ^ alone == {
        "crownwise/vendor/pyqtgraph/__init__.py",
        "crownwise/vendor/pyqtgraph-0.dist-info/LICENSE.txt",
    }


def test_addresses_are_checked_and_never_made_up(tmp_path, wheel):
    assert "not a valid tracker" in package(tmp_path, wheel=wheel, tracker="soon").stderr
    assert "TRACKER=" in package(tmp_path, wheel=wheel).stdout
    assert not CONTACTS.keys() & metadata(next(tmp_path.glob("*.zip"))).keys()


def test_the_zip_runs_in_qgis_process_and_fails_without_a_traceback(zips, tmp_path):
    zipfile.ZipFile(zips[0]).extractall(tmp_path / "profiles/default/python/plugins")
    stems, raster = tmp_path / "stems.csv", tmp_path / "cut.tif"
    stems.write_text("x;y\n1,5;2\n", "utf-16")
    points = tmp_path / "points.geojson"
    points.write_text('{"type": "MultiPoint", "coordinates": [[1.5, 2], [1.501, 2]]}')
    arguments = "--json", "crownwise:assess", "--", f"INPUT={points}", f"REFERENCE={stems}"
    done = qgis_process(tmp_path, "crownwise", "run", *arguments)
    assert json.loads(done.stdout)["results"]["PRECISION"] == 0.5

    write_raster(raster, np.ones((200, 200), "f4"))
    raster.write_bytes(raster.read_bytes()[:30_000])
    failed = qgis_process(
        tmp_path, "crownwise", "run", "crownwise:mapcrowns", "--", f"INPUT={raster}"
    )
    assert failed.returncode
    assert "cut.tif cannot be read" in failed.stderr
    assert "Traceback" not in failed.stdout + failed.stderr


def test_the_zip_speaks_french_in_a_french_qgis(zips, tmp_path):
    zipfile.ZipFile(zips[1]).extractall(tmp_path / "profiles/default/python/plugins")
    listed = qgis_process(tmp_path, "crownwise", "list", locale="fr_CA").stdout
    assert "crownwise:mapcrowns\tCartographier les houppiers" in listed
    assert "crownwise:zonecounts\tDe l’image aux effectifs par zone" in listed

    raster = write_raster(tmp_path / "cut.tif", np.ones((200, 200), "f4"))
    Path(raster).write_bytes(Path(raster).read_bytes()[:30_000])
    arguments = "run", "crownwise:crowncandidates", "--", f"INPUT={raster}"
    failed = qgis_process(tmp_path, "crownwise", *arguments, locale="fr")
    assert "Impossible de lire cut.tif" in failed.stderr


def test_pip_installs_the_core_the_readers_the_weights_and_the_manual_from_git(clone, tmp_path):
    git = ["git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        subprocess.run([*git, *step], check=True, capture_output=True)
    site = tmp_path / "site"
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    install = [sys.executable, "-m", "pip", "install", *offline, "--target", site]
    subprocess.run([*install, f"git+{clone.as_uri()}"], check=True)
    assert modules(site / "crownwise", ".") == modules(ROOT, "core", "algorithms")
    assert weights_and_manual(site / "crownwise") == weights_and_manual(ROOT)
    raster = write_raster(tmp_path / "a.tif", np.ones((4, 4)))
    printed = subprocess.check_output(
        [sys.executable, "-c", READ_WITHOUT_QGIS, raster],
        env={**os.environ, "PYTHONPATH": str(site)},
        cwd=tmp_path,
        text=True,
    )
    assert printed == f"{site}/crownwise/core/__init__.py 6.0\n"
