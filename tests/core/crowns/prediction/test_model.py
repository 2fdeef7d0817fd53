import io
import json
import pickle
from dataclasses import asdict

import numpy as np
import pytest

from crownwise.core import CrownwiseError, Progress
from crownwise.core.crowns import CrownModel, map_crowns
from crownwise.core.crowns.prediction import Inputs, Scale, shipped_model
from crownwise.core.crowns.prediction.model import SHIPPED_FILES
from crownwise.core.crowns.simulation import simulate_stand
from crownwise.tools.training.manifest import MANIFEST, checksum
from crownwise.tools.training.recipes import RECIPES

SHIPPED_FILE = SHIPPED_FILES[Inputs.IMAGE]

WITHOUT_A_BLOCK = {f"block2_1{half}.{part}": None for half in "ab" for part in ("kernel", "bias")}


def changed(**arrays):
    """The shipped file with other arrays, or without those that are None."""
    stream, arrays = io.BytesIO(), {**np.load(SHIPPED_FILE), **arrays}
    np.savez(stream, **{name: array for name, array in arrays.items() if array is not None})
    return stream.getvalue()


def test_a_model_is_stored_whole_in_under_five_megabytes():
    taught = CrownModel(shipped_model().network, Scale(0.5, 7))
    again = CrownModel.from_bytes(taught.to_bytes(), "m.npz")
    assert (again.scale, again.fingerprint) == ((0.5, 7), shipped_model().fingerprint)
    assert hash(again.to_bytes()) == hash(taught.to_bytes())
    assert SHIPPED_FILE.stat().st_size < 5_000_000


@pytest.mark.parametrize("inputs", SHIPPED_FILES)
def test_a_shipped_model_is_the_end_of_a_whole_run_of_todays_recipe_and_plots(inputs):
    record, recipe = json.loads(shipped_model(inputs).training), RECIPES[inputs.value]
    assert record["recipe"] == json.loads(json.dumps({**asdict(recipe), "inputs": inputs.value}))
    assert record["manifest"] == checksum([MANIFEST])
    assert str(recipe.steps) in record["validation"]


def test_a_model_for_other_rasters_gives_way_with_a_warning():
    stand, warnings = simulate_stand(20, pixel_size=0.4), []
    taught = CrownModel(shipped_model().network, Scale(0.5, 7))
    found = map_crowns(stand.heights, 0.4, model=taught, progress=Progress(warn=warnings.append))
    assert np.array_equal(found.labels, map_crowns(stand.heights, 0.4).labels) and len(found)
    assert "taught on an image" in warnings[0]


def test_only_a_taught_model_travels_to_workers():
    assert len(pickle.dumps(shipped_model())) < 200
    taught = CrownModel(shipped_model().network, Scale(0.5, 7))
    assert pickle.loads(pickle.dumps(taught)).scale == (0.5, 7)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "not a crown model"),
        (lambda: b'{"format": "classifier"}', "not a crown model"),
        (lambda: changed(format=None), "not a crown model"),
        (lambda: changed(format="another network"), "not a crown model"),
        (lambda: changed(version=3), "version 3. Update"),
        (lambda: changed()[:900_000], "damaged"),
        (lambda: changed().replace(b"\x01\x02", b"\x02\x01"), "damaged"),
        (lambda: changed(version=None), "damaged"),
        (lambda: changed(**{"head.kernel": None}), "damaged"),
        (lambda: changed(**{"head.bias": np.zeros(3)}), "damaged"),
        (lambda: changed(**{"maps.bias": np.full(8, np.nan)}), "damaged"),
        (lambda: changed(**{"maps.bias": np.array([{}], object)}), "damaged"),
        (lambda: changed(inputs="radar"), "damaged"),
        (lambda: changed(inputs="heights"), "damaged"),
        (lambda: changed(**WITHOUT_A_BLOCK), "damaged"),
        (lambda: changed(**WITHOUT_A_BLOCK, version=1), "damaged"),
        (lambda: changed(cell_size=-1, diameter=5), "damaged"),
    ],
)
def test_a_foreign_or_damaged_file_is_named(content, cause):
    with pytest.raises(CrownwiseError, match=cause) as raised:
        CrownModel.from_bytes(content(), "mine.npz")
    assert "mine.npz" in str(raised.value)
