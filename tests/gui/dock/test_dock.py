"""Finding results, and living through changes to the project and the plugin."""

import re
import sys
from dataclasses import replace

import pytest
from files import write_raster
from qgis.core import QgsApplication, QgsFeatureRequest, QgsProject
from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QColor, QPalette
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QWhatsThis

import crownwise
from crownwise.algorithms.resources import PLUGIN_FOLDER
from crownwise.core.crowns import Termination
from crownwise.gui.dock import BreakPointDock
from crownwise.gui.manual import Manual
from crownwise.gui.plots import library, theme


def test_the_empty_dock_names_the_outputs_and_opens_a_dialog_with_them(
    desktop, plugin, monkeypatch
):
    notice, opened = desktop.dock.panel.notice, []
    assert "OUTPUT_ISOLS" in notice.text.text()
    monkeypatch.setattr(
        "processing.execAlgorithmDialog", lambda *arguments: opened.append(arguments)
    )
    for button in notice.buttons:
        button.click()
    assert [name for name, _ in opened] == ["crownwise:mapcrowns", "crownwise:mergeisols"]
    for name, values in opened:
        algorithm = QgsApplication.processingRegistry().algorithmById(name)
        assert [algorithm.parameterDefinition(key).isDestination() for key in values] == [True] * 2


def test_a_table_is_found_when_it_is_added_later(desktop, published):
    QgsProject.instance().addMapLayer(published.isols)
    assert desktop.settle() is None
    assert "missing" in desktop.dock.panel.notice.title.text()
    QgsProject.instance().addMapLayer(published.table)
    assert desktop.settle().review.layer is published.isols


def test_two_results_each_have_their_own_table(desktop, published, guarded):
    desktop.open(published)
    assert desktop.open(guarded).review.cut.gains is not None
    assert desktop.dock.panel.tools.layers.itemText(1) == "isols (2)"
    published.isols.selectByIds([5])
    review = desktop.settle().review
    assert (review.layer, review.cut.gains) == (published.isols, None)
    assert review.result.fids[review.row] == 5
    desktop.currentLayerChanged.emit(guarded.isols)
    assert desktop.settle().review.layer is guarded.isols


@pytest.mark.parametrize("removed", ["isols", "table"])
@pytest.mark.parametrize("while_reading", [False, True])
def test_a_layer_can_be_removed_while_it_is_shown(desktop, published, removed, while_reading):
    items, project = len(desktop.canvas.scene().items()), QgsProject.instance()
    if while_reading:
        project.addMapLayers([published.isols, published.table])
        desktop.dock.panel.finder.look()
    else:
        desktop.open(published)
        published.isols.selectByIds([3])
        desktop.dock.panel.tools.pick.trigger()
    project.removeMapLayer(getattr(published, removed))
    assert desktop.settle() is None
    assert len(desktop.canvas.scene().items()) == items
    assert desktop.canvas.mapTool() is None


def test_a_reopened_project_has_its_result_and_its_verdicts(desktop, published, tmp_path):
    review = desktop.open(published).review
    first, second = review.cut.candidates[:2].tolist()
    review.judge([first], True)
    review.judge([second], False)
    rule = replace(review.cut.rule, termination=Termination("n_pix", threshold=2), min_isols=4)
    review.set_rule(rule)
    project, path = QgsProject.instance(), str(tmp_path / "forêt 1.qgs")
    project.write(path)
    project.clear()
    assert desktop.settle() is None
    project.read(path)
    review = desktop.settle().review
    assert (review.verdicts, review.cut.rule) == ({first: True, second: False}, rule)


def test_temporary_layers_that_were_emptied_are_explained(desktop, published):
    empty = published.isols.materialize(QgsFeatureRequest().setLimit(0))
    QgsProject.instance().addMapLayer(empty)
    assert desktop.settle() is None
    assert "your verdicts return" in desktop.dock.panel.notice.text.text()


def test_in_a_crowded_window_it_opens_as_a_tab_and_does_not_stretch_the_window(desktop, published):
    desktop.dock.uninstall()
    desktop.resize(1200, 500)
    toolbox = QDockWidget("Toolbox", desktop)
    desktop.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, toolbox)
    desktop.dock = BreakPointDock(desktop)
    desktop.dock.install()
    desktop.dock.action.trigger()
    desktop.open(published)
    assert desktop.tabifiedDockWidgets(desktop.dock) == [toolbox]
    assert desktop.dock.isUserVisible()
    assert desktop.height() == 500


def test_every_link_of_the_manual_leads_to_a_page(desktop):
    manual = Manual(desktop)
    manual.install()
    manual.action.trigger()
    waiting, seen = [manual.pages.source()], set()
    while waiting:
        page = waiting.pop().adjusted(QUrl.UrlFormattingOption.RemoveFragment)
        if page.isLocalFile() and page.toLocalFile() not in seen:
            seen.add(page.toLocalFile())
            manual.pages.setSource(page)
            assert len(manual.pages.toPlainText()) > 500, page
            links = re.findall(r'<a href="([^"]+)"', manual.pages.toHtml())
            waiting += [page.resolved(QUrl(link)) for link in links]
    assert {str(page) for page in PLUGIN_FOLDER.glob("docs/**/*.md")} <= seen
    manual.uninstall()


@pytest.mark.parametrize(("text", "words"), [('{"version": 4}', "newer"), ("[", "cannot be read")])
def test_a_newer_or_damaged_review_gets_a_message(desktop, published, text, words):
    QgsProject.instance().writeEntry("crownwise", "review", text)
    assert desktop.open(published) is None
    assert words in desktop.dock.panel.notice.text.text()


def test_filters_are_followed_or_reported(desktop, published):
    desktop.open(published)
    published.isols.setSubsetString("node_id <= 20")
    assert len(desktop.settle().review.result.fids) == 20
    published.table.setSubsetString("node_id <= 100")
    assert desktop.settle() is None
    assert "filter" in desktop.dock.panel.notice.text.text()
    published.table.setSubsetString("")
    assert desktop.settle() is not None


def test_isols_that_a_filter_hides_are_not_listed(desktop, guarded):
    guarded.isols.setSubsetString("node_id = 1")
    crowns, listed = desktop.open(guarded).crowns, []
    for name in ("All", "No crown"):
        crowns.filter.setCurrentText(name)
        crowns.visit(0)
        listed += crowns.model.nodes.tolist()
    assert len(listed) == 1


def test_a_closed_dock_leaves_nothing_on_the_map(desktop, published):
    page = desktop.open(published)
    assert not page.preview.picture.image.isNull()
    desktop.dock.close()
    assert page.preview.picture.image.isNull()
    assert (page.outline.band.opacity(), desktop.dock.action.isChecked()) == (0, False)
    desktop.dock.action.trigger()
    assert desktop.settle() is page
    assert not page.preview.picture.image.isNull()


def test_the_plugin_unloads_and_loads_again(desktop, published, plugin):
    desktop.dock.uninstall()
    plugin.unload()
    items = len(desktop.canvas.scene().items())
    QgsProject.instance().addMapLayers([published.isols, published.table])
    for fid in (1, 2):
        loaded = crownwise.classFactory(desktop)
        loaded.initGui()
        (desktop.dock,) = desktop.findChildren(QDockWidget, "CrownwiseBreakPoints")
        assert desktop.dock.panel is None
        assert desktop.tools.actions() == desktop.menuBar().actions()[:1]
        desktop.tools.actions()[0].trigger()
        assert desktop.settle().review.layer is published.isols
        loaded.unload()
        desktop.dock = None
        published.isols.selectByIds([fid])
        assert not desktop.findChildren(QDockWidget) + desktop.menuBar().actions()
        assert not desktop.tools.actions()
        assert len(desktop.canvas.scene().items()) == items
    plugin.initProcessing()


def test_the_plots_follow_a_dark_window(desktop, published):
    page = desktop.open(published)
    assert page.plots.theme == theme.LIGHT
    desktop.setPalette(QPalette(QColor("#303030")))
    desktop.settle()
    desktop.settle()
    assert page.plots.view.grab().toImage().pixelColor(2, 2).name() == theme.DARK.paper


def test_without_pyqtgraph_there_is_a_command_and_algorithms_run(
    desktop, run, labels, tmp_path, monkeypatch
):
    monkeypatch.setitem(sys.modules, "pyqtgraph", None)
    dock = BreakPointDock(desktop)
    dock.install()
    dock.action.trigger()
    assert 'pip install --user "pyqtgraph"' in dock.widget().text.text()
    dock.uninstall()
    assert run("mergeisols", LABELS=write_raster(tmp_path / "a.tif", labels))["TREE_COUNT"] > 0


def test_the_carried_pyqtgraph_is_used_only_if_none_is_installed(tmp_path, monkeypatch):
    (tmp_path / "pyqtgraph").mkdir()
    (tmp_path / "pyqtgraph" / "__init__.py").write_text("CARRIED = True")
    monkeypatch.setattr(library, "VENDOR", tmp_path)
    assert not hasattr(library.pyqtgraph(), "CARRIED")
    assert str(tmp_path) not in sys.path
    for name in [name for name in sys.modules if name.startswith("pyqtgraph")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(sys, "path", [])
    assert library.pyqtgraph().CARRIED


def test_the_terms_are_explained_where_they_stand(desktop, guarded):
    page = desktop.open(guarded)
    page.review.pick(0)
    assert "segment" in page.reason.toolTip()
    assert "fewer and larger" in page.controls.cost.toolTip()
    assert "even chance" in page.plots.path.rows[1].plot.titleLabel.toolTip()
    terms = desktop.dock.panel.tools.terms
    assert all(word in terms.toolTip() for word in ("ISOL", "log odds", "cost"))
    terms.trigger()
    assert "QWhatsThat" in [w.metaObject().className() for w in QApplication.topLevelWidgets()]
    QWhatsThis.hideText()
