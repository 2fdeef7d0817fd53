import os
import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import processing
import pytest
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm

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
def test_the_commands_of_a_page_run_on_the_sample_data(
    page, samples, tmp_path, environment, monkeypatch
):
    """QGIS takes seconds to start, so only a page's first command and the models get their own."""
    script = commands(DOCS / page)
    assert "://" not in script, "a command that needs another machine does not go in an sh block"
    monkeypatch.chdir(shutil.copytree(samples, tmp_path / "sampledata"))
    for number, line in enumerate(script.replace("\\\n", " ").splitlines()):
        program, verb, name, dashes, *settings = shlex.split(line)
        assert (program, verb, dashes) == ("qgis_process", "run", "--")
        parameters = dict(setting.split("=", 1) for setting in settings)
        algorithm = QgsApplication.processingRegistry().algorithmById(name)
        assert all(map(algorithm.parameterDefinition, parameters))
        if number and not isinstance(algorithm, QgsProcessingModelAlgorithm):
            processing.run(name, {key: absolute(value) for key, value in parameters.items()})
        else:
            done = subprocess.run(line, shell=True, env=environment, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
            assert "Traceback" not in done.stdout + done.stderr
        written = [
            v for k, v in parameters.items() if algorithm.parameterDefinition(k).isDestination()
        ]
        assert written and all(Path(file).stat().st_size for file in written)


def absolute(value):
    """QGIS keeps files open by their names, and other pages use the same ones."""
    return str(Path.cwd() / value) if re.search(r"\.[a-z]+$", value) else value


def test_the_reference_is_current(plugin):
    tool = runpy.run_path(str(ROOT / "tools/reference.py"))
    assert tool["PAGE"].read_text("utf-8") == tool["reference"](plugin.provider), "run: make docs"
