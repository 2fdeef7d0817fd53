"""LAZ with neither laspy nor lazrs. Where QGIS has no PDAL, a program stands in for it."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from clouds import CLASSES, RETURNS, between, write_part
from files import read_raster
from numpy.testing import assert_array_equal
from qgis.core import QgsProcessingException, QgsProcessingUtils

from crownwise.algorithms.io.clouds import pdal

UNPACK = "import laspy; laspy.read('packed.laz').write('plain.las')"


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(code):
        program = tmp_path / "pdal_wrench"
        program.write_text(f"#!{sys.executable}\n{code}\n")
        program.chmod(0o755)
        monkeypatch.setenv("QGIS_WRENCH_EXECUTABLE", str(program))

    return install


@pytest.fixture
def fresh_qgis(plugin, stand_in):
    @contextmanager
    def without_the_libraries():
        with pytest.MonkeyPatch.context() as patch:
            for library in ("laspy", "lazrs"):
                patch.setitem(sys.modules, library, None)
            yield
        left = Path(QgsProcessingUtils.tempFolder()).rglob("*.la[sz]")
        assert not [file for file in left if file.name in (pdal._PACKED, pdal._PLAIN)]

    if not pdal.find_pdal():
        stand_in(UNPACK)
    return without_the_libraries


def test_the_same_heights_from_tiles_of_every_kind(run, fresh_qgis, tmp_path, log):
    kind = np.arange(len(CLASSES)) % 50
    changed = {"z": RETURNS.z + 5 * (kind < 2), "classes": np.where(kind == 0, 7, CLASSES)}
    for name, west, point_format in (("é #[1].LAZ", 0, 1), ("b.las", 50, 3), ("c.laz", 100, 6)):
        part = tmp_path / "dalles été" / name, between(west, west + 50)
        write_part(*part, **changed, point_format=point_format, withheld=kind == 1)
    expected, shares = run("canopyheight", INPUT=tmp_path / "dalles été"), []
    log.progressChanged.connect(shares.append)
    with fresh_qgis():
        result = run("canopyheight", log, INPUT=tmp_path / "dalles été")
    assert_array_equal(read_raster(result["OUTPUT"]), read_raster(expected["OUTPUT"]))
    assert not log.warnings and any("through PDAL" in line for line in log.infos)
    assert shares == sorted(shares) and len({share for share in shares if 2 < share < 50}) >= 3


def test_copc(run, fresh_qgis, tmp_path):
    if "QGIS_WRENCH_EXECUTABLE" in os.environ:
        pytest.skip("only the real PDAL writes COPC")
    path, copc = write_part(tmp_path / "a.las", between(0, 150)), tmp_path / "b.copc.laz"
    subprocess.run(["pdal", "translate", path, copc, "--writers.copc.forward=all"], check=True)
    expected = read_raster(run("canopyheight", INPUT=path)["OUTPUT"])
    assert_array_equal(read_raster(run("canopyheight", INPUT=copc)["OUTPUT"]), expected)
    with fresh_qgis():
        assert_array_equal(read_raster(run("canopyheight", INPUT=copc)["OUTPUT"]), expected)


def test_a_tile_that_pdal_refuses_is_named(run, fresh_qgis, stand_in, tmp_path):
    path = write_part(tmp_path / "tiles/bad.laz", between(0, 50))
    write_part(tmp_path / "tiles/good.las", between(50, 100))
    stand_in("raise SystemExit('Invalid chunk')")
    with fresh_qgis():
        (warning,) = run("canopyheight", INPUT=path.parent).log.warnings
        assert warning.startswith("bad.laz cannot be read") and "Invalid chunk" in warning
        with pytest.raises(QgsProcessingException, match="laz cannot be read"):
            run("canopyheight", INPUT=path)


def test_cancelling_stops_pdal(run, fresh_qgis, stand_in, tmp_path, log):
    path, note = write_part(tmp_path / "a.laz", between(0, 50)), tmp_path / "pid"
    stand_in(
        f"import os, time; open('{note}', 'w').write(str(os.getpid()))\n"
        "open('plain.las', 'wb').write(bytes(100_000)); time.sleep(600)"
    )
    log.progressChanged.connect(lambda percent: percent > 5 and log.cancel())
    with fresh_qgis(), pytest.raises(QgsProcessingException, match="Cancelled"):
        run("canopyheight", log, INPUT=path)
    with pytest.raises(ProcessLookupError):
        os.kill(int(note.read_text()), 0)


def test_a_file_is_copied_where_it_cannot_be_linked(run, fresh_qgis, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError("A required privilege is not held by the client")

    path = write_part(tmp_path / "a.laz", between(0, 50))
    monkeypatch.setattr(Path, "symlink_to", refuse)
    with fresh_qgis():
        assert read_raster(run("canopyheight", INPUT=path)["OUTPUT"]).max() > 18


def test_with_no_pdal_las_is_read_and_laz_names_the_command(run, fresh_qgis, tmp_path, monkeypatch):
    las, laz = (write_part(tmp_path / name, between(0, 50)) for name in ("a.las", "a.laz"))
    monkeypatch.setattr(pdal, "find_pdal", list)
    with fresh_qgis():
        assert read_raster(run("canopyheight", INPUT=las)["OUTPUT"]).max() > 18
        with pytest.raises(QgsProcessingException, match=r"pip install .*lazrs"):
            run("canopyheight", INPUT=laz)
