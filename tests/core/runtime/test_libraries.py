import json
import sys

import pytest

from crownwise.core import CrownwiseError
from crownwise.core.runtime.libraries import require


def test_an_installed_library_is_returned():
    assert require("json") is json


@pytest.mark.parametrize(
    ("platform", "place"),
    [("win32", "OSGeo4W Shell"), ("darwin", "terminal"), ("linux", "terminal")],
)
def test_a_missing_library_names_the_command_for_the_platform(monkeypatch, platform, place):
    monkeypatch.setitem(sys.modules, "laspy", None)
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(CrownwiseError, match=rf'{place}.*pip install --user "laspy\[lazrs\]"'):
        require("laspy", "laspy[lazrs]")


def test_the_command_never_starts_qgis_itself(monkeypatch):
    monkeypatch.setitem(sys.modules, "laspy", None)
    monkeypatch.setattr(sys, "executable", "/nowhere/qgis.bin")
    with pytest.raises(CrownwiseError, match=r'python3?" -m pip'):
        require("laspy")
