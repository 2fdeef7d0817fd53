import os
import re
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"


def commands(page):
    """The page's sh blocks that start with qgis_process, as one script."""
    text = page.read_text("utf-8")
    return "".join(re.findall(r"^ *```sh\n( *qgis_process .*?)^ *```", text, re.M | re.S))


WALK_THROUGHS = [page.relative_to(DOCS) for page in sorted(DOCS.rglob("*.md")) if commands(page)]


@pytest.fixture
def environment(tmp_path):
    """For a qgis_process whose profile holds this clone and nothing else."""
    profile = tmp_path / "profiles/default"
    for folder in ("python/plugins", "QGIS"):
        (profile / folder).mkdir(parents=True)
    (profile / "python/plugins/crownwise").symlink_to(ROOT)
    (profile / "QGIS/QGIS3.ini").write_text("[PythonPlugins]\ncrownwise=true\n")
    return {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path)}


def test_every_job_has_commands_to_run():
    jobs = {"crowns", "counting", "lidar", "polsar", "assess", "models"}
    assert jobs <= {page.stem for page in WALK_THROUGHS}


@pytest.mark.parametrize("page", WALK_THROUGHS, ids=str)
def test_the_commands_of_a_page_run_on_the_sample_data(page, samples, tmp_path, environment):
    script = commands(DOCS / page)
    assert "://" not in script, "a command that needs another machine does not go in an sh block"
    folder = shutil.copytree(samples, tmp_path / "sampledata")
    done = subprocess.run(
        ["sh", "-exc", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    written = re.findall(r"\s(?:OUTPUT\w*|\w+:\w+)=(\S+)", script)
    assert written
    assert all((folder / name).stat().st_size for name in written)


def test_the_reference_is_current(plugin):
    tool = runpy.run_path(str(ROOT / "tools/reference.py"))
    assert tool["PAGE"].read_text("utf-8") == tool["reference"](plugin.provider), "run: make docs"
