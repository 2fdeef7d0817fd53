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
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QTextDocument

from crownwise.gui.manual import Manual, anchor_of
from crownwise.tools.desktop import Desktop
from crownwise.tools.pictures.__main__ import PICTURES

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
IMAGE = QTextDocument.ResourceType.ImageResource
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text("utf-8"), flags=re.M | re.S)


def pictures(page):
    """The alt text of each picture's file."""
    found = re.findall(r"!\[([^]]*)\]\(([^)]+)\)", prose(page))
    return {(page.parent / target).resolve(): text for text, target in found}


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
    jobs = {"crowns", "counting", "lidar", "polsar", "assess", "models", "inventory"}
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


@each_page
def test_links_lead_to_a_file_and_to_one_of_its_headings(page):
    for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        linked = page.parent / target if target else page
        assert linked.is_file(), target
        if heading:
            assert heading in map(anchor_of, re.findall(r"^#+ (.+)", prose(linked), re.M)), target


def test_the_readmes_tables_list_every_page():
    contents = prose(PAGES[0]).partition("\n## Manual\n")[2]
    assert {ROOT / page for page in re.findall(r"\((docs/[^)#]+)", contents)} == set(PAGES[1:])


@each_page
def test_the_targets_of_make_exist(page):
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text("utf-8"), re.M)
    assert set(re.findall(r"(?:`|^)make ([\w-]+)", page.read_text("utf-8"), re.M)) <= set(targets)


@each_page
def test_isol_is_spelt_out_where_a_page_first_uses_it(page):
    paragraphs = re.split(r"\n\n|\n(?=\|)", re.sub(r"^# .*", "", prose(page)))
    uses = [text for text in paragraphs if re.search(r"\bISOLs?\b", text)]
    assert not uses or "isolation" in uses[0] or "glossary.md" in uses[0]


def test_the_memory_limit_is_stated_once():
    stating = [page.name for page in PAGES if re.search(r"MEMORY_GB|\b4 GB", prose(page))]
    assert stating == ["large-areas.md"]


def test_each_walk_through_and_each_method_has_a_picture():
    jobs = [DOCS / page for page in WALK_THROUGHS if page.stem != "large-areas"]
    assert [page for page in (*jobs, *DOCS.glob("methods/*.md")) if not pictures(page)] == []


def test_the_pictures_are_all_made_by_the_command_shown_described_and_small():
    files = set((DOCS / "images").iterdir())
    shown = [picture for page in PAGES for picture in pictures(page).items()]
    assert {file.name for file in files} == set(PICTURES)
    assert {file for file, _ in shown} == files
    assert all(len(text.split()) > 4 for _, text in shown)
    assert sum(file.stat().st_size for file in files) < 3_500_000


@pytest.fixture(scope="module")
def window(qgis_app):
    desktop = Desktop()
    manual = Manual(desktop)
    manual.show()
    yield manual.pages
    manual.close()
    desktop.close()


@each_page
def test_the_window_shows_every_word_and_picture_of_a_page(page, window):
    window.setSource(QUrl.fromLocalFile(str(page)))
    written = re.sub(r"!\[[^]]*(?=\])|\]\([^)]*\)", " ", prose(page))
    shown = window.toPlainText()
    assert [word for word in set(re.findall(r"[A-Za-z]{4,}", written)) if word not in shown] == []
    for file in pictures(page):
        assert window.loadResource(IMAGE, QUrl.fromLocalFile(str(file))).width() > 400


def test_the_window_follows_a_link_to_its_heading(window):
    window.setSource(QUrl.fromLocalFile(str(DOCS / "polsar.md")))
    window.setSource(QUrl("inputs.md#coordinates"))
    top = window.cursorForPosition(window.viewport().rect().topLeft())
    assert top.block().text() == "Coordinates"
