import numpy as np
from dask_cluster import Cluster
from files import read_raster


def test_workers_without_qgis_give_the_same_results(run, site, tmp_path):
    def results(**where):
        given = {**site.given, "TILE_SIZE": 110, **where}
        yield read_raster(run("classifypixels", **given)["OUTPUT"])
        for method in (0, 1):
            zones = {"OUTPUT_ZONES": "TEMPORARY_OUTPUT"}
            counted = run("counttrees", **given, **zones, CROWN_DIAMETER=4, METHOD=method)
            yield site.xy(counted)
            yield counted.column("trees_ha", "OUTPUT_ZONES")
        yield site.xy(run("counttrees", INPUT=given["INPUT"], TILE_SIZE=60, **where))

    with Cluster(tmp_path) as cluster:
        cluster.add_workers(1)
        for theirs, ours in zip(results(SCHEDULER=cluster.address), results()):
            assert np.array_equal(theirs, ours)
