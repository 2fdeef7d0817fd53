from collections import defaultdict

import pytest

from crownwise.tools.benchmarks.measure import PLOTS
from crownwise.tools.training.manifest import Split, entries


def test_no_place_of_a_test_plot_is_trained_or_tuned_on():
    uses = defaultdict(set)
    for entry in entries():
        uses[entry.place].add(entry.split)
        assert entry.place in entry.plot
    tested = [splits for splits in uses.values() if Split.TEST in splits]
    assert len(tested) >= 8 and all(splits == {Split.TEST} for splits in tested)


@pytest.mark.skipif(not PLOTS.is_dir(), reason="The real plots are not here.")
def test_a_plot_that_has_changed_stops_the_training():
    entry = entries(Split.TRAINING)[0]
    assert entry.folder() == PLOTS / entry.plot
    with pytest.raises(SystemExit, match=f"checksum {entry.checksum}"):
        entry._replace(checksum="0" * 16).folder()
