"""Columns of measurements: found by their names, and read in the unit that they state."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ....core import CrownwiseError, Progress
from ....core.inventory.equations.species import name_key
from ....core.runtime.text import listed, tr
from ..inputs import Inputs
from ..layers.features import Features
from ..layers.stem_table import decimal_mark, number_in, words_of

_FEET, _INCHES = (
    dict.fromkeys(["ft", "feet"], 0.3048),
    dict.fromkeys(["inches", "inch", "in"], 2.54),
)
_METRES = {"m": 1, "м": 1, "dm": 0.1, "cm": 0.01, **_FEET}
_CENTIMETRES = {"cm": 1, "см": 1, "mm": 0.1, "мм": 0.1, **_INCHES, '"': 2.54}
_WITH_UNIT = re.compile(r'(.*\d)\s*([^\W\d_]+|")\.?')
_RANGE = re.compile(r"(\d+(?:[.,]\d+)?) ?[-–] ?(\d+(?:[.,]\d+)?)")
_NOTHING = {"no trees", "no tree", "no stems", "empty", "vide", "leer", "nm", "?", "."}


@dataclass(frozen=True)
class Measure:
    """A column's name has one of `names`, and no other word but `qualifiers` and `units`."""

    names: str
    qualifiers: str = ""
    units: Mapping[str, float] = field(default_factory=dict)

    def is_named(self, title: str) -> bool:
        words, names = words_of(title), set(self.names.split())
        return bool(words & names) and words <= {
            *names,
            *self.qualifiers.split(),
            *self.units,
            "in",
        }

    def unit_of(self, title: str) -> float | None:
        return next((size for unit, size in self.units.items() if unit in words_of(title)), None)


HEIGHT = Measure(
    "height ht h hauteur höhe hoehe altura высота 树高 樹高 treeheight",
    "tree top total max",
    _METRES,
)
TOP = Measure(f"{HEIGHT.names} z zmax", HEIGHT.qualifiers, _METRES)
DBH = Measure(
    "dbh d diameter diam dia bhd dhp dap diamètre diametre durchmesser диаметр 胸径 胸高直径",
    "stem tree at breast height m ob class mid midpoint classe",
    _CENTIMETRES,
)
GIRTH = Measure(
    "girth circumference circ cbh gbh cap circonférence circonference umfang bhu circunferencia",
    DBH.qualifiers,
    _CENTIMETRES,
)
LEAST_DBH = Measure("min minimum from lower threshold", f"{DBH.names} limit", _CENTIMETRES)
COUNT = Measure(
    "count tally freq frequency quantity qty ntrees nstems nombre effectif anzahl количество",
    "tree trees stem stems of in",
)
SPECIES = Measure(
    "species sp spp spec spcd taxon essence espèce baumart especie порода 树种",
    "tree name code id scientific common",
)
CLASS = Measure("class classe klasse", "tree name")
CROWN_DIAMETER = Measure("crown cd crownwidth", "d diam diameter width", _METRES)
RADIUS = Measure("radius r rayon radio радиус", "plot", _METRES)
_IDS = "id no nr num number name code"
PLOT = Measure("plot plotid plotno placette parcela probefläche пп 样地", _IDS)
LABEL = Measure("id name code")
STAND = Measure(
    "stand standid compartment block unit stratum site peuplement parcelle bestand abteilung "
    "rodal выдел квартал 小班",
    _IDS,
)
VISIT = Measure(
    "year yr date visit census cycle remeasurement invyr measyear année annee jahr datum año "
    "fecha год дата",
    f"{_IDS} of survey measurement meas measured inventory inv sample",
)
# Numbers that crews write for "not measured".
_CODES = 99, 99.9, 99.99, 888, 999, 999.9, 999.99, 8888, 9999, 9999.9, 9999.99, 99_999, 999_999


@dataclass(frozen=True)
class Columns:
    """A table by columns. `lines` numbers its rows for messages."""

    name: str
    header: Sequence[str]
    cells: Sequence[Sequence[Any]]
    lines: Sequence[int]
    names_in_qgis: Sequence[str] = ()

    @classmethod
    def of(cls, layer: Features) -> Columns:
        header = layer.fields.names()
        cells = [layer.column(title) for title in header]
        return cls(layer.name, header, cells, layer.ids, layer.names_in_qgis)

    def find(self, inputs: Inputs, parameter: str, measure: Measure | None = None) -> int | None:
        """Return the column that a parameter names, or else the one that is named as `measure`."""
        if chosen := inputs.text(parameter).strip():
            for titles in (self.header, self.names_in_qgis[: len(self.header)]):
                lowered = [title.lower() for title in titles]
                if chosen.lower() in lowered:
                    return lowered.index(chosen.lower())
            message = tr("{layer} has no field '{field}'; its fields are: {fields}.")
            fields = ", ".join(self.header)
            raise CrownwiseError(message.format(layer=self.name, field=chosen, fields=fields))
        found = self.named(measure) if measure else []
        if len(found) > 1:
            message = tr("In {layer}, any of {fields} could be meant. Choose one with {parameter}.")
            fields = ", ".join(self.header[column] for column in found)
            raise CrownwiseError(
                message.format(layer=self.name, fields=fields, parameter=parameter)
            )
        return found[0] if found else None

    def named(self, measure: Measure) -> list[int]:
        return [column for column, title in enumerate(self.header) if measure.is_named(title)]

    def numbers(self, column: int, measure: Measure | None = None, unit: float = 1) -> np.ndarray:
        """Return a column times `unit`, or times the unit that a cell states. Blanks are NaN."""
        cells = _without_thousands(self.cells[column])
        with suppress(ValueError, TypeError):
            values = np.array(cells, float) * unit
            return np.where(np.isfinite(values), values, np.nan)
        texts = ["" if cell is None else str(cell).strip() for cell in cells]
        mark, values = decimal_mark(texts), np.full(len(texts), np.nan)
        for row, text in enumerate(texts):
            own = unit
            if measure and text.lower() in _NOTHING:
                continue
            if measure is DBH and (ends := _ends(text)):  # A class of a tally sheet.
                values[row] = sum(ends) / 2 * unit
                continue
            if (
                measure
                and (said := _WITH_UNIT.fullmatch(text))
                and said[2].lower() in measure.units
            ):
                text, own = said[1], measure.units[said[2].lower()]
            number = number_in(text, mark, self.name, self.lines[row], self.header[column])
            values[row] = np.nan if number is None else number * own
        return values

    def measured(
        self, column: int, progress: Progress, measure: Measure | None = None, unit: float = 1
    ) -> np.ndarray:
        """As `numbers`, with NaN and a warning for codes such as 999 and −9999."""
        values = self.numbers(column, measure, unit)
        written = values / unit
        is_code = np.isin(written.round(4), _CODES)
        highest = np.nanmax(written[~is_code], initial=0)
        # 99 cm can be a real stem, unless it is far above the rest or turns up again and again.
        stands_out = (written > 1.5 * highest) | (np.sum(is_code & (written > highest)) > 2)
        is_code = (is_code & (written > highest) & stands_out & (highest > 0)) | (written < 0)
        if is_code.any():
            message = tr("{layer}: {codes} in {field} is read as not measured (rows {rows}).")
            codes = listed([f"{code:g}" for code in np.unique(written[is_code])], 3)
            said = {"layer": self.name, "field": self.header[column], "rows": self.rows(is_code)}
            progress.warn(message.format(codes=codes, **said))
        return np.where(is_code, np.nan, values)

    def ranges(self, column: int, measure: Measure) -> tuple[np.ndarray, np.ndarray]:
        """Return both ends of classes such as 20-30. A lone number, or 30+, has no upper end."""
        texts, unit = self.texts(column), measure.unit_of(self.header[column]) or 1
        ends = [_ends(text) or (text.strip("+>≥= "), np.inf) for text in texts]
        lower = replace(self, header=[self.header[column]], cells=[[low for low, _ in ends]])
        return np.nan_to_num(lower.numbers(0, measure, unit)), np.array([e[1] for e in ends]) * unit

    def rows(self, chosen: np.ndarray) -> str:
        """Return the numbers of some rows, for a message."""
        return listed(np.unique(np.array(self.lines, int)[chosen]))

    def part(self, rows: Sequence[int] | np.ndarray) -> Columns:
        cells = [[column[row] for row in rows] for column in self.cells]
        return replace(self, cells=cells, lines=[self.lines[row] for row in rows])

    def texts(self, column: int) -> list[str]:
        return [text_of(cell) for cell in self.cells[column]]

    def lengths(self, column: int, measure: Measure, unit: float | None = None) -> np.ndarray:
        """As `numbers`, in the unit of the column's name. 0 and −9999 stand for not measured."""
        values = self.numbers(column, measure, unit or measure.unit_of(self.header[column]) or 1)
        return np.where(values > 0, values, np.nan)


def text_of(cell: Any) -> str:
    """Return a name as people write it: stand 101 is not 101.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if hasattr(cell, "toString"):  # One of Qt's dates.
        return cell.toString("yyyy-MM-dd")
    return "" if cell is None else str(cell).strip()


def folded(cell: Any) -> str:
    """Return a name without the letter case and spacing that vary from row to row."""
    return name_key(text_of(cell))


def _ends(text: str) -> tuple[float, float] | None:
    found = _RANGE.fullmatch(text)
    low, high = (float(end.replace(",", ".")) for end in found.groups()) if found else (0, 0)
    return (low, high) if low < high else None


def _without_thousands(cells: Sequence[Any]) -> Sequence[Any]:
    """Among whole numbers in the hundreds, such as millimetres, 1,405 and 1.405 are 1405."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    marked = {text for text in texts if re.search(r"\d[.,]\d", text)}
    has_hundreds = any(re.fullmatch(r"\d{3}", text) for text in texts)
    if not (has_hundreds and all(re.fullmatch(r"[1-9][.,]\d{3}", text) for text in marked)):
        return cells
    return [re.sub("[.,]", "", str(cell)) if str(cell) in marked else cell for cell in cells]
