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
