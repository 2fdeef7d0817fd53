"""The buttons that move along the path, and give a verdict on the group that is outlined."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QHBoxLayout, QToolButton, QWidget

from ...algorithms.resources import icon
from ...core.crowns.review import Verdict
from ...core.runtime.text import tr
from ..review import Review
from .crown_list import CrownList
from .keys import Keys


class VerdictBar(QWidget):
    def __init__(self, review: Review, crowns: CrownList, keys: Keys) -> None:
        super().__init__()
        self._review, self._crowns, self._keys = review, crowns, keys
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(3)
        themed, key = QgsApplication.getThemeIcon, Qt.Key
        self.smaller = self._add(themed("/mActionArrowLeft.svg"), "", tr("Smaller group (←)"))
        self.larger = self._add(themed("/mActionArrowRight.svg"), "", tr("Larger group (→)"))
        self.smaller.triggered.connect(lambda: review.go_to(review.step - 1))
        self.larger.triggered.connect(lambda: review.go_to(review.step + 1))
        hint = tr("The outlined group is one crown (A)")
        self.accept = self._add_verdict("accept", tr("Accept"), hint, key.Key_A, Verdict.ACCEPTED)
        hint = tr("Undo the outlined group's last merge; a single ISOL is no crown (R)")
        self.reject = self._add_verdict("reject", tr("Reject"), hint, key.Key_R, Verdict.REJECTED)
        hint = tr("The outlined group is ground, a roof or anything else but a tree (N)")
        self.no_tree = self._add_verdict(
            "no_tree", tr("Not a tree"), hint, key.Key_N, Verdict.NO_TREE
        )
        hint = tr("Take the verdict back (C)")
        self.clear = self._add_verdict("undecided", tr("Clear"), hint, key.Key_C, None)
        self._row.addStretch()
        self.save = self._add(themed("/mActionFileSave.svg"), tr("Save crowns…"), "")
        review.step_changed.connect(self._enable)
        self._enable()

    def _add(self, picture: Any, text: str, hint: str) -> QAction:
        action, button = QAction(picture, text or hint, self), QToolButton()
        action.setToolTip(hint)
        button.setDefaultAction(action)
        if text:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._row.addWidget(button)
        return action

    def _add_verdict(
        self, name: str, text: str, hint: str, key: Any, said: Verdict | None
    ) -> QAction:
        action = self._add(icon(name), text, hint)
        action.triggered.connect(partial(self._judge, said))
        self._keys.commands[key] = action.trigger
        return action

    def _enable(self) -> None:
        review = self._review
        for action in (self.accept, self.reject, self.no_tree, self.clear):
            action.setEnabled(review.node is not None)
        self.smaller.setEnabled(review.step > 0)
        self.larger.setEnabled(review.step < len(review.path) - 1)

    def _judge(self, verdict: Verdict | None, *_: object) -> None:
        """Several selected rows get the verdict together. A walk down the list goes on."""
        review, crowns = self._review, self._crowns
        if review.node is not None:
            selected, following = crowns.selected(), crowns.following()
            review.judge(selected if len(selected) > 1 else [review.node], verdict)
            if verdict is not None and crowns.leads:
                crowns.move_on(following)
