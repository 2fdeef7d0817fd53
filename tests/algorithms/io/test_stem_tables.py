"""Tables of stems in any encoding, and in workbooks."""

import pytest
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingException, QgsVectorLayer
from workbooks import write_workbook

NAMES = {
    "cp1251": ["Берёза", "Ель", "сосна обыкновенная", "ДУБ"],
    "cp866": ["Берёза", "Осина", "Пихта"],
    "cp1252": ["Épicéa", "Hêtre", "Föhre", "Piñón 45°"],
    "cp1250": ["Świerk", "Dąb", "Jodła"],
    "cp932": ["スギ", "ヒノキ", "赤松"],
    "gb18030": ["马尾松", "杉木", "白桦"],
    "cp949": ["소나무", "잣나무", "낙엽송"],
    "cp950": ["紅檜", "台灣杉", "樟樹"],
}


def table(names):
    rows = [f"{7 * n},{n * n % 11},{name}" for n, name in enumerate(names * 4)]
    return "\r\n".join(["x,y,species", *rows])


@pytest.fixture
def read(run):
    def species_and_warnings(source):
        given = {"SIMULATIONS": 0, "OUTPUT_POINTS": "TEMPORARY_OUTPUT"}
        result = run("pointclusters", INPUT=source, **given)
        return set(result.column("species", "OUTPUT_POINTS")), " ".join(result.log.warnings)

    return species_and_warnings


@pytest.mark.parametrize("page", NAMES)
@pytest.mark.parametrize("count", [1, 4])
def test_a_code_page_is_recognised_and_named(read, tmp_path, page, count):
    (tmp_path / "a.csv").write_bytes(table(NAMES[page][:count]).encode(page))
    species, warnings = read(tmp_path / "a.csv")
    if (page, count) != ("cp1250", 1):  # Œwierk could be a word too.
        assert species == set(NAMES[page][:count])
        assert f"read as {page}" in warnings
    assert "a.cpg" in warnings


def test_the_encoding_can_be_set(read, tmp_path):
    path, greek = tmp_path / "a.csv", ["Πεύκη", "Οξιά"]
    path.write_bytes(table(greek).encode("cp1253"))
    uri = f"{path.as_uri()}?encoding=windows-1253&geomType=none"
    assert read(QgsVectorLayer(uri, "a", "delimitedtext"))[0] == set(greek)
    path.with_suffix(".cpg").write_text("1253\n")
    species, warnings = read(path)
    assert species == set(greek) and "Unicode" not in warnings
    path.with_suffix(".cpg").write_text("Greekish")
    with pytest.raises(QgsProcessingException, match="'Greekish', which is not a known encoding"):
        read(path)


def test_a_stray_byte_spoils_nothing_else(read, tmp_path):
    (tmp_path / "a.csv").write_bytes(table(["Берёза", "Épicéa"]).encode() + b"\r\n3,4,H\xeatre")
    species, warnings = read(tmp_path / "a.csv")
    assert species == {"Берёза", "Épicéa", "Hêtre"}
    assert "rows 10" in warnings


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-32"])
def test_wide_text_passes_the_check_that_qgis_process_makes(read, tmp_path, encoding):
    (tmp_path / "a.csv").write_bytes(table(["Ель", "Fir"]).encode(encoding))
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("crownwise:pointclusters")

    def passes(**parameters):
        return algorithm.checkParameterValues(parameters, QgsProcessingContext())[0]

    assert passes(INPUT=str(tmp_path / "a.csv"))
    assert not passes(INPUT=str(tmp_path / "b.csv"))
    assert not passes(INPUT=str(tmp_path / "a.csv"), CLUSTERS=-1)
    assert read(tmp_path / "a.csv")[0] == {"Ель", "Fir"}


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_the_sheet_with_the_stems_is_found(read, tmp_path, suffix):
    def sheet(name):
        return [["Survey"], [], *(line.split(",") for line in table([name]).splitlines())]

    book = {"Notes": [["Measured in May"]], "North": sheet("Ель"), "South": sheet("Fir")}
    path = write_workbook(tmp_path / f"a.{suffix}", book)
    species, warnings = read(path)
    assert species == {"Ель"} and "and not South" in warnings
    assert read(f"{path}|layername=South")[0] == {"Fir"}
