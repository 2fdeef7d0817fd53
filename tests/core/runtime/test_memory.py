import pytest

from crownwise.core import CrownwiseError
from crownwise.core.runtime.memory import LIMIT_VARIABLE, require_memory


def test_refusal_gives_the_need_the_limit_and_the_advice(monkeypatch):
    monkeypatch.delenv(LIMIT_VARIABLE, raising=False)
    with pytest.raises(CrownwiseError, match=r"12\.5 GB.*is 4 GB\. Clip it\."):
        require_memory(12.5e9, "Clip it.")
    monkeypatch.setenv(LIMIT_VARIABLE, "16")
    require_memory(12.5e9, "Clip it.")


def test_a_limit_that_is_no_number_is_named(monkeypatch):
    monkeypatch.setenv(LIMIT_VARIABLE, "plenty")
    with pytest.raises(CrownwiseError, match="plenty"):
        require_memory(1, "")
