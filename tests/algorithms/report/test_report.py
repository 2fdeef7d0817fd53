import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from qgis.PyQt.QtGui import QImage, QPainter
from qgis.PyQt.QtSvg import QSvgRenderer
from shapely.geometry import MultiPoint, box

from crownwise.algorithms.report import (
    MapLayer,
    Report,
    Series,
    draw_map,
    draw_picture,
    draw_plot,
    stretched,
)


def rendered(figure):
    renderer = QSvgRenderer(figure.markup.encode())
    image = QImage(renderer.viewBox().size(), QImage.Format.Format_RGB32)
    image.fill(0xFFFFFF)
    painter = QPainter(image)
    renderer.render(painter)
    painter.end()
    return image


def test_users_text_stays_text_everywhere(tmp_path):
    name = '<b id="x">Épicéa & 杉</b>'
    report = Report(name)
    for add in (report.heading, report.paragraph, report.note):
        add(name)
    report.numbers({name: name})
    report.table([name], [[name]])
    report.figure(draw_plot([Series(name, [0, 1], [1, 2], colour=name)], name, name), name)
    report.figure(draw_map([MapLayer(name, [box(0, 0, 1, 1)], name)], name))
    report.write(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<b id" not in page
    body = ElementTree.fromstring(page[page.index("<body>") : page.index("</html>")])
    assert "".join(body.itertext()).count(name) == 14


def test_numbers_are_short_and_missing_ones_are_dashes():
    report = Report("")
    report.table([], [[np.int64(12345), np.float32(0.5), 123.4, 4567.8, np.nan, None]])
    cells = re.findall(r">([^<]*)</td>", report.html())
    assert cells == ["12,345", "0.500", "123", "4,568", "–", "–"]


def test_a_plotted_line_runs_between_the_ticks_of_its_values():
    root = ElementTree.fromstring(draw_plot([Series("", [0, 10], [2, 8])], "", "").markup)
    ticks = {t.text: float(t.get("x")) for t in root if t.get("text-anchor") == "middle"}
    x0, y0, x1, y1 = map(float, re.findall(r"[\d.]+", root[-1].get("d")))
    assert (x0, x1) == (ticks["0"], ticks["10"])
    assert y1 < y0


@pytest.mark.parametrize("y", [[], [3], [0, 0], [np.nan, np.inf], [1e-9, 2e-9], [1e12, 1e12]])
def test_plots_of_next_to_nothing(y):
    markup = draw_plot([Series("", range(len(y)), y)], "x", "y").markup
    assert ElementTree.fromstring(markup).tag == "svg"
    assert "nan" not in markup


@pytest.mark.parametrize("y_down", [False, True])
def test_maps_keep_holes_and_orientation(qgis_app, y_down):
    holed = box(0, 0, 100, 100).difference(box(40, 70, 60, 90))
    layers = [MapLayer("", [holed], "#ff0000", 1), MapLayer("", [MultiPoint([(1, 1), (2, 2)])])]
    image = rendered(draw_map(layers, y_down=y_down))
    colours = [image.pixelColor(360, row).name() for row in (136, 520)]
    assert colours[:: -1 if y_down else 1] == ["#ffffff", "#ff0000"]


def test_pictures_decode_to_their_values(qgis_app):
    def decoded(values):
        text = re.search(r'base64,([^"]*)', draw_picture(values).markup)[1]
        return QImage.fromData(base64.b64decode(text))

    colour = decoded(np.arange(18, dtype=np.uint8).reshape(3, 2, 3))
    assert colour.pixelColor(2, 1).getRgb() == (5, 11, 17, 255)
    grey = decoded(stretched(np.array([[[np.nan, 10, 30]]])))
    assert [grey.pixelColor(x, 0).blue() for x in range(3)] == [255, 0, 255]
