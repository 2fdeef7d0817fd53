import pytest
from files import ORIGIN, write_layer, write_raster
from shapely.affinity import affine_transform

from crownwise.core.lidar.simulation import simulate_forest


@pytest.fixture(scope="session")
def forest():
    return simulate_forest(seed=1)


@pytest.fixture(scope="session")
def on_map():
    """Moves a geometry from the forest's pixels to UTM."""
    return lambda shape: affine_transform(shape, [0.5, 0, 0, -0.5, *ORIGIN])


@pytest.fixture(scope="session")
def forest_files(forest, on_map, tmp_path_factory):
    folder = tmp_path_factory.mktemp("forêt d'été")
    stands = [on_map(stand) for stand in forest.stands]
    return {
        "INPUT": write_raster(folder / "chm.tif", forest.heights, 0.5),
        "STANDS": write_layer(folder / "stands.gpkg", stands, name=["<b>Pockets</b>", "Even"]),
    }


@pytest.fixture
def corner(forest):
    """Canopy heights of 120 m square, with one pocket."""
    return forest.heights[:240, :240].copy()
