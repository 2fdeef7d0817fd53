import numpy as np
import pytest
from files import write_raster
from osgeo import gdal
from qgis.core import QgsProcessingException

from crownwise.core.raster.survey import Kind

RANDOM = np.random.default_rng(0)
DISTANCE = np.hypot(*(np.indices((48, 48)) % 16 - 8))
# The reflectance of leaves and of soil, by the band's letter; E is the red edge.
SPECTRA = {
    "C": (0.03, 0.08),
    "B": (0.04, 0.10),
    "G": (0.09, 0.15),
    "Y": (0.07, 0.18),
    "R": (0.05, 0.21),
    "E": (0.28, 0.24),
    "N": (0.45, 0.27),
}
NAMES = dict(zip("CBGYREN", ["Coastal Blue", "Blue", "Green", "Yellow", "Red", "Red edge", "NIR"]))
NANOMETRES = dict(zip("CBGYREN", (443, 490, 565, 610, 665, 705, 865)))
LETTERS = {"red": "R", "green": "G", "blue": "B", "nir": "N", "rededge": "E"}


def band(letter):
    return np.where(DISTANCE < 6, *SPECTRA[letter]) * RANDOM.uniform(0.9, 1.1, DISTANCE.shape)


@pytest.fixture
def chosen(probe, tmp_path):
    def choose(values, label=None, kind=None, name="image.tif", **parameters):
        if isinstance(values, str):
            values, letters = np.uint16([band(letter) * 10_000 for letter in values]), values
        path = write_raster(tmp_path / name, values)
        if label:
            dataset = gdal.Open(path, gdal.GA_Update)
            for number, letter in enumerate(letters, 1):
                label(dataset.GetRasterBand(number), letter)
            del dataset
        return probe(lambda inputs, _: inputs.bands("RASTER", kind), RASTER=path, **parameters)

    return choose


def picked(bands, letters):
    """The letters of the chosen bands, which have to be what their roles say."""
    found = "".join(letters[number - 1] for number in bands.scene.bands)
    assert found == "".join(LETTERS[role] for role in bands.roles)
    return found


LABELS = {
    "name": lambda b, k: b.SetDescription(NAMES[k]),
    "snake case": lambda b, k: b.SetDescription(f"b{b.GetBand()}_{NAMES[k].replace(' ', '_')}"),
    "BandName": lambda b, k: b.SetMetadataItem("BandName", NAMES[k].upper()),
    "nm in the name": lambda b, k: b.SetDescription(f"Band {b.GetBand()} ({NANOMETRES[k]} nm)"),
    "ENVI": lambda b, k: b.SetMetadataItem("wavelength", str(NANOMETRES[k])),
    "µm": lambda b, k: b.SetMetadataItem("CENTRAL_WAVELENGTH_UM", f"0.{NANOMETRES[k]}", "IMAGERY"),
}


@pytest.mark.parametrize("label", LABELS)
@pytest.mark.parametrize(
    ("letters", "expected"),
    [("NGBR", "RGB"), ("ERNBG", "RGB"), ("CBGYREN", "RGB"), ("GREN", "RGN"), ("EGR", "RGE")],
)
def test_labelled_bands_in_any_order(chosen, log, label, letters, expected):
    assert picked(chosen(letters, LABELS[label]), letters) == expected
    assert f"band {letters.index('R') + 1} as red, " in log.infos[-1]
    assert not log.warnings


def test_sentinel_names(chosen):
    names = {"N": "B8", "R": "B04", "G": "B3", "B": "B2"}
    assert picked(chosen("NRGB", lambda b, k: b.SetDescription(names[k])), "NRGB") == "RGB"


def test_colour_interpretation(chosen):
    colours = {"R": gdal.GCI_RedBand, "G": gdal.GCI_GreenBand, "B": gdal.GCI_BlueBand, "N": 0}
    bands = chosen("NBGR", lambda b, k: b.SetColorInterpretation(colours[k]))
    assert picked(bands, "NBGR") == "RGB"


@pytest.mark.parametrize(
    ("letters", "expected"),
    [
        *((letters, "RGB") for letters in ("RGB", "RGBN", "BGRN", "BGREN", "CBGYRENN")),
        *((letters, "RGB") for letters in ("BBGGRREEEN", "BGRNECGREE", "BGRENNNNEE")),
        *((letters, "RGN") for letters in ("NRG", "RGN", "GRN", "GREN", "RGNE", "RGEN")),
    ],
)
def test_unnamed_bands_in_the_usual_orders(chosen, log, letters, expected):
    assert picked(chosen(letters), letters) == expected
    assert any("BANDS" in warning for warning in log.warnings) == (len(letters) > 3)


def test_a_micasense_dual(chosen):
    assert chosen("CBGGRREEEN").scene.bands == (6, 4, 1)


def stretched(values):
    return np.uint8(1 + 250 * (values - values.min()) / np.ptp(values))


@pytest.mark.parametrize("scale", [lambda values: np.uint8(values * 500), stretched])
@pytest.mark.parametrize(("letters", "expected"), [("GREN", (2, 1)), ("RGNE", (1, 2))])
def test_four_bands_with_no_blue_in_8_bits(chosen, log, scale, letters, expected):
    bands = chosen(np.array([scale(band(letter)) for letter in letters]))
    assert bands.roles == ("red", "green", "nir") and bands.scene.bands[:2] == expected
    assert "BANDS" in log.warnings[0]


@pytest.mark.parametrize("ground", [(120, 110, 90, 120), (30, 80, 160, 5)], ids=["soil", "lake"])
def test_true_colour_with_infrared_in_8_bits(chosen, log, ground):
    values = np.where(DISTANCE < 4, *np.reshape([(60, 90, 50, 200), ground], (2, 4, 1, 1)))
    bands = chosen(np.uint8(values * RANDOM.uniform(0.8, 1.2, DISTANCE.shape)))
    assert bands.scene.bands == (1, 2, 3) and bands.roles[2] == "blue" and not log.warnings


def test_colour_infrared_saved_as_true_colour(chosen):
    assert picked(chosen(np.uint8([band(k) * 500 for k in "NRG"])), "NRG") == "RGN"


@pytest.mark.parametrize("ground", [(170, 90, 60), (30, 80, 160)], ids=["red soil", "lake"])
def test_true_colour_on_vivid_ground(chosen, ground):
    values = np.where(DISTANCE < 3, *np.reshape([(60, 90, 50), ground], (2, 3, 1, 1)))
    assert picked(chosen(np.uint8(values)), "RGB") == "RGB"


def test_the_users_bands_overrule_the_file(chosen):
    wrong = chosen("RGBN", LABELS["name"], BANDS=[3, 2, 1])
    assert (wrong.scene.bands, wrong.roles) == ((3, 2, 1), ("red", "green", "blue"))
    assert picked(chosen("RGBN", LABELS["name"], BANDS=[4, 1, 2]), "RGBN") == "RGN"
    assert picked(chosen("NEGBR", BANDS=[5, 3, 4]), "NEGBR") == "RGB"
    assert picked(chosen("NEGBR", BANDS=[5, 3, 1]), "NEGBR") == "RGN"
    assert picked(chosen("NEGBR", BANDS="5, 3,4"), "NEGBR") == "RGB"
    with pytest.raises(QgsProcessingException, match="the bands' numbers"):
        chosen("RGBN", BANDS="red")
    alone = chosen("RGBN", BANDS=[3])
    assert (alone.scene.bands, alone.roles) == ((3,), ("grey",))
    with pytest.raises(QgsProcessingException, match="no data band 5"):
        chosen("RGBN", BANDS=[5])


def test_bands_that_make_no_colour_picture_give_the_infrared(chosen):
    bands = chosen("REN", LABELS["name"])
    assert (bands.scene.bands, bands.roles) == ((3,), ("grey",))


NDVI = (band("N") - band("R")) / (band("N") + band("R"))
SEEDLINGS = np.maximum(1 - DISTANCE / 6, 0) + np.abs(RANDOM.normal(0, 0.01, DISTANCE.shape))


@pytest.mark.parametrize(
    ("values", "role"),
    [
        (NDVI - 0.3, "index"),
        (0.6 + NDVI / 3, "index"),
        (np.int16((NDVI - 0.3) * 10_000), "index"),
        (band("N"), "grey"),
        (band("R"), "grey"),
        (np.uint8(band("N") * 500), "grey"),
        *((SEEDLINGS * tallest, "heights") for tallest in (0.5, 0.9, 3, 30)),
        (RANDOM.normal(0, 0.1, NDVI.shape), "heights"),
        (np.abs(RANDOM.normal(0, 0.1, NDVI.shape)), "heights"),
        (SEEDLINGS * 30 + 1200, "heights"),
    ],
)
def test_one_band_by_its_values(chosen, values, role):
    assert chosen(values).roles == (role,)


def test_one_band_by_what_is_said_of_it(chosen):
    assert chosen(NDVI, name="plot_ndvi.tif").roles == ("index",)
    assert chosen(NDVI, kind=Kind.HEIGHTS).are_heights
    assert chosen(NDVI, Z_UNIT=1).are_heights
    assert chosen(SEEDLINGS * 30, kind=Kind.IMAGE).roles == ("grey",)
