"""Finding an algorithm in the toolbox, and its page in the manual."""

from pathlib import Path

import pytest
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from crownwise.gui.manual import Manual
from crownwise.tools.desktop import Desktop


def test_every_algorithm_has_tags_and_a_page(plugin):
    for algorithm in plugin.provider.algorithms():
        assert len(algorithm.tags()) >= 3, algorithm.name()
        page = QUrl(algorithm.helpUrl())
        page.setScheme("file")
        assert Path(page.toLocalFile()).is_file(), algorithm.name()


@pytest.mark.parametrize("word", ["ITC", "CHM", "treetop", "watershed"])
@pytest.mark.parametrize("name", ["mapcrowns", "crowncandidates"])
def test_the_words_of_the_field_find_crowns(plugin, name, word):
    assert word in plugin.provider.algorithm(name).tags()


def test_help_opens_the_page_in_the_manuals_window(plugin):
    desktop, algorithm = Desktop(), plugin.provider.algorithm("counttrees")
    manual = Manual(desktop)
    manual.install()
    try:
        assert QDesktopServices.openUrl(QUrl(algorithm.helpUrl()))
        assert manual.isVisible()
        assert manual.pages.toPlainText().startswith("Count trees")
    finally:
        manual.uninstall()
    assert QUrl(algorithm.helpUrl()).isLocalFile()


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("orthophoto", "mapcrowns"),
        ("orthophoto", "counttrees"),
        ("tree tops", "mapcrowns"),
        ("tree detection", "mapcrowns"),
        ("carbon", "inventory"),
        ("height clusters", "heightclusters"),
    ],
)
def test_a_new_users_words_find_the_tool(plugin, words, name):
    assert words in plugin.provider.algorithm(name).tags()


def test_the_steps_of_the_papers_stand_apart(plugin):
    steps = {each.name() for each in plugin.provider.algorithms() if each.groupId() == "steps"}
    counting = {"classifypixels", "clusterpixels", "classifyclusters"}
    assert steps == {"delineateisols", "presumedtrees", "pointclusters", *counting}
