import numpy as np
import pytest
from files import ORIGIN, write_layer, write_raster
from shapely.affinity import affine_transform

from crownwise.core.counting.simulation import PIXEL_SIZE, simulate_orchard


class Site:
    """A small orchard on disk. `given` holds the parameters that every run needs."""

    def __init__(self, folder):
        orchard = simulate_orchard((130, 200))
        self.rgb, self.classes = orchard.rgb, orchard.classes
        self.samples, self.crowns = self.placed(orchard.samples), self.placed(orchard.crowns)
        self.given = {
            "INPUT": write_raster(folder / "orchard.tif", self.rgb, PIXEL_SIZE),
            "TRAINING": write_layer(folder / "samples.gpkg", self.samples, kind=self.classes),
            "CLASS_FIELD": "kind",
            "TARGET_CLASS": "tree",
        }

    @staticmethod
    def placed(shapes):
        return [affine_transform(s, [PIXEL_SIZE, 0, 0, -PIXEL_SIZE, *ORIGIN]) for s in shapes]

    @staticmethod
    def xy(result, name="OUTPUT"):
        points = [feature.geometry().asPoint() for feature in result.features(name)]
        return np.array([(point.x(), point.y()) for point in points]).reshape(-1, 2)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("verger d'été"))
