"""The row of controls that choose the rule of the cut."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QToolButton,
    QWidget,
)

from ...algorithms.crowns.termination import PARAMETERS, parameter_name
from ...core.crowns.review import Rule
from ...core.runtime.text import tr
from ..review import Review
from .terms import explained


class Controls(QWidget):
    def __init__(self, review: Review) -> None:
        super().__init__()
        self._review, self._rules = review, _rules(review.result.cut.rule)
        self.parameter = QComboBox()
        self.parameter.addItems([_name(rule) for rule in self._rules])
        self.parameter.setMinimumWidth(10 * self.fontMetrics().averageCharWidth())
        for index, rule in enumerate(self._rules):
            self.parameter.setItemData(index, _meaning(rule), Qt.ItemDataRole.ToolTipRole)
        self.cost = QDoubleSpinBox(minimum=0, maximum=1, singleStep=0.01, keyboardTracking=False)
        self.threshold = QSpinBox(minimum=0, maximum=999_999, keyboardTracking=False)
        self.min_isols = QSpinBox(minimum=1, maximum=9999, keyboardTracking=False)
        self.reset = QToolButton(autoRaise=True, text=tr("Back to the stored cut"))
        self.reset.setIcon(QgsApplication.getThemeIcon("/mActionUndo.svg"))
        self.reset.setToolTip(self.reset.text())
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        self._labels = {}
        for widget, label, hint in (
            (self.parameter, tr("Cut by"), tr("Likeness, or the jumps in a published parameter.")),
            (self.cost, tr("Cost"), explained("cost")),
            (self.threshold, tr("Threshold"), tr("Merges with more breaks than this are undone.")),
            (self.min_isols, tr("Fewest ISOLs"), tr("Smaller groups are left unmerged.")),
        ):
            self._labels[widget] = QLabel(label)
            self._labels[widget].setBuddy(widget)
            self._labels[widget].setToolTip(hint)
            widget.setToolTip(hint)
            row.addWidget(self._labels[widget])
            row.addWidget(widget)
        row.addWidget(self.reset)
        row.addStretch()
        self._show()
        self.parameter.currentIndexChanged.connect(self._choose)
        self.cost.valueChanged.connect(lambda cost: self._change(cost=round(cost, 2)))
        self.threshold.valueChanged.connect(self._set_threshold)
        self.min_isols.valueChanged.connect(lambda count: self._change(min_isols=count))
        self.reset.clicked.connect(lambda: review.set_rule(review.result.cut.rule))
        review.cut_changed.connect(self._show)

    def _choose(self, index: int) -> None:
        rule, now = self._rules[index], self._review.cut.rule
        if rule.cost is None and now.cost is None:
            rule = replace(rule, min_isols=now.min_isols)
        self._review.set_rule(rule)

    def _set_threshold(self, count: int) -> None:
        self._change(termination=replace(self._review.cut.rule.termination, threshold=count))

    def _change(self, **changes: object) -> None:
        self._review.set_rule(replace(self._review.cut.rule, **changes))  # type: ignore[arg-type]

    def _show(self) -> None:
        cut = self._review.cut
        for widget in self._labels:
            widget.blockSignals(True)
        self.parameter.setCurrentText(_name(cut.rule))
        self.cost.setValue(cut.rule.cost or 0)
        self.threshold.setValue(cut.merging.threshold)
        self.min_isols.setValue(cut.rule.min_isols)
        for widget, label in self._labels.items():
            widget.blockSignals(False)
            if widget is not self.parameter:
                hidden = (widget is self.cost) == (cut.rule.cost is None)
                widget.setHidden(hidden)
                label.setHidden(hidden)
        self.reset.setEnabled(cut is not self._review.result.cut)


def _rules(stored: Rule) -> list[Rule]:
    """The stored rule, then the published parameters, each with a threshold found afresh."""
    rules = {_name(stored): stored}
    for fields in [
        (stored.termination.parameter, stored.termination.denominator),
        *PARAMETERS.values(),
    ]:
        termination = replace(
            stored.termination, parameter=fields[0], denominator=fields[1], threshold=None
        )
        rules.setdefault(parameter_name(termination), Rule(termination, stored.min_isols))
    return list(rules.values())


def _name(rule: Rule) -> str:
    return parameter_name(rule.termination) if rule.cost is None else tr("Likeness")


def _meaning(rule: Rule) -> str:
    if rule.cost is not None:
        return tr("The chance that a group is one whole crown")
    meanings = {
        "a_merge": tr("Area of the valley that a merge crosses"),
        "lw_ratio": tr("Length of that valley over its width"),
        "n_pix": tr("Area of the group's ISOLs"),
        "n_edge": tr("Edge of the group's ISOLs"),
        "a_cumul": tr("Area of all the valleys in the group"),
    }
    fields = rule.termination.parameter, rule.termination.denominator
    return " / ".join(meanings[field] for field in fields if field)
