import re
import runpy
import string
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

from crownwise.algorithms import models, translation
from crownwise.algorithms.provider import GROUPS
from crownwise.core.runtime.text import grouped, tr, use_translator

ROOT = Path(__file__).resolve().parents[1]
tool = SimpleNamespace(**runpy.run_path(str(ROOT / "tools/translations.py")))
each_catalogue = pytest.mark.parametrize(
    "path", sorted(ROOT.glob("i18n/*.ts")), ids=lambda path: path.stem
)


def fields(text):
    """A translation may drop the comma that groups thousands, and nothing else."""
    parts = string.Formatter().parse(text)
    return sorted((name, spec.replace(",", "")) for _, name, spec, _ in parts if name is not None)


@pytest.fixture
def french(qgis_app, tmp_path, monkeypatch):
    (tmp_path / "i18n").mkdir()
    source, compiled = ROOT / "i18n/crownwise_fr.ts", tmp_path / "i18n/crownwise_fr.qm"
    subprocess.run(["lrelease", "-silent", source, "-qm", compiled], check=True)
    monkeypatch.setattr(translation, "PLUGIN_FOLDER", tmp_path)
    monkeypatch.setattr(translation, "QgsApplication", SimpleNamespace(locale=lambda: "fr_BE"))
    installed = translation.Translation()
    installed.install()
    yield tool.read(source)
    installed.uninstall()
    assert tr("Crowns") == "Crowns"


@each_catalogue
def test_no_string_is_missing_stale_or_unfinished(path):
    entries = tool.read(path)
    assert not entries.keys() ^ set(tool.strings()), "run: make translations"
    assert not [source for source, entry in entries.items() if not all(entry)]


@each_catalogue
def test_placeholders_and_the_names_of_parameters_agree(path):
    names = re.compile(r"\b\w+_\w+\b|\bINPUT\b|\bLABELS\b")
    for source, (text, _) in tool.read(path).items():
        assert fields(text) == fields(source), source
        assert set(names.findall(text)) == set(names.findall(source)), source


def test_every_string_loads_in_a_worker_thread(french):
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(tr, french)) == [entry.text for entry in french.values()]
    assert grouped("12,345.6") == "12\N{NO-BREAK SPACE}345.6"


def test_every_label_and_help_goes_through_tr(plugin):
    known = set(tool.strings())
    use_translator(lambda text: f"§{text}" if text in known else text)
    try:
        algorithms = [kind().create() for group in GROUPS for kind in group.ALGORITHMS]
        texts = [algorithm.shortHelpString() for algorithm in algorithms]
        for model in models.ready_made_models():
            algorithms.append(model)
            texts += model.helpContent().values()
        for algorithm in algorithms:
            texts += [algorithm.displayName(), algorithm.group()]
            texts += [output.description() for output in algorithm.outputDefinitions()]
            for parameter in algorithm.parameterDefinitions():
                texts += [parameter.description(), parameter.help()]
                options = parameter.options() if parameter.type() == "enum" else []
                texts += [option for option in options if "_" not in option]
    finally:
        use_translator(str)
    assert not [text for text in texts if text and not text.startswith("§")]


def test_a_reworded_string_keeps_its_translation_as_a_draft(tmp_path):
    old = {"Trees & <tops>": tool.Entry("Arbres", True), "Crown width": tool.Entry("Largeur", True)}
    path = tmp_path / "fr.ts"
    entries = tool.updated(old, ["Trees & <tops>", "Crown widths", "Stand"])
    path.write_text(tool.document("fr", "", entries), "utf-8")
    assert tool.read(path) == {
        "Trees & <tops>": ("Arbres", True),
        "Crown widths": ("Largeur", False),
        "Stand": ("", False),
    }
