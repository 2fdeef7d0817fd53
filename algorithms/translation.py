"""Gives `tr` the language of QGIS, from the compiled catalogues in i18n/."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..core.runtime.text import use_translator
from .resources import PLUGIN_FOLDER


class Translation:
    def __init__(self) -> None:
        self._translator = QTranslator()

    def install(self) -> None:
        # Qt falls back from fr_CA to fr by itself, and may be asked from any thread.
        name, folder = f"crownwise_{QgsApplication.locale()}", str(PLUGIN_FOLDER / "i18n")
        if self._translator.load(name, folder):
            QCoreApplication.installTranslator(self._translator)
            use_translator(partial(QCoreApplication.translate, "Crownwise"))

    def uninstall(self) -> None:
        use_translator(str)
        QCoreApplication.removeTranslator(self._translator)
