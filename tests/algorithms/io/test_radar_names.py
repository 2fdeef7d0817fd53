import numpy as np
import pytest
from files import read_raster, write_raster
from qgis.core import QgsProcessingException
from radar import name_bands, strips, write_folder

C2, TRUTH = strips(looks=16, size=2)
INTENSITIES = np.array([C2[0], C2[3] / 9, C2[3] / 9, C2[0] * 0.8])


@pytest.mark.parametrize(
    "pattern",
    ["Sigma0_{}", "Gamma0_{}_db", "Intensity_{}", "{}", "{0}{0}", "beta0{}", "s1 {} 2020"],
)
@pytest.mark.parametrize("count", [2, 4])
def test_bands_named_as_intensities_are_refused(run, tmp_path, pattern, count):
    names = [pattern.format(channel) for channel in ("HH", "HV", "VH", "VV")][:count]
    path = name_bands(write_raster(tmp_path / "a.tif", INTENSITIES[:count]), names)
    with pytest.raises(QgsProcessingException, match=rf"a\.tif holds intensities \({names[0]}, "):
        run("polsarcluster", INPUT=path)


def test_a_snap_product_of_intensities_is_refused(run, tmp_path):
    (tmp_path / "a.data").mkdir()
    for name in ("a.dim", "a.data/Sigma0_VH.img", "a.data/Sigma0_VV.img"):
        (tmp_path / name).touch()
    with pytest.raises(QgsProcessingException, match="holds intensities"):
        run("polsarsegment", INPUT=tmp_path / "a.dim")


def test_unnamed_intensities_are_pointed_out(run, tmp_path):
    doubtful = run("polsarcluster", INPUT=write_raster(tmp_path / "a.tif", INTENSITIES), CLUSTERS=3)
    assert "may be intensities" in doubtful.log.warnings[0]
    sound = run("polsarcluster", INPUT=write_raster(tmp_path / "VV_VH.tif", C2), CLUSTERS=3)
    assert not sound.log.warnings


def test_a_matrix_beside_intensities_is_read(run, tmp_path):
    names = ["Sigma0_VV", "C11", "C12_real", "C12_imag", "C22"]
    path = name_bands(write_raster(tmp_path / "a.tif", [INTENSITIES[0], *C2]), names)
    assert np.array_equal(
        read_raster(run("polsarcluster", INPUT=path, CLUSTERS=3)["OUTPUT"]), TRUTH
    )


def test_the_planes_overrule_the_configuration(run, tmp_path):
    path = write_folder(tmp_path, C2, "C")
    with (tmp_path / "config.txt").open("a") as config:
        config.write("---------\nPolarType\nfull\n")
    result = run("polsarcluster", INPUT=path, CLUSTERS=3)
    assert np.array_equal(read_raster(result["OUTPUT"]), TRUTH)
    assert "planes of a C2 matrix" in result.log.warnings[0]
