import threading

import pytest

from crownwise.core import CancelledError, CrownwiseError, Progress
from crownwise.core.runtime.background import cancellable


def test_reports_arrive_in_order_on_the_callers_thread():
    heard = []

    def note(value):
        heard.append((value, threading.current_thread()))

    def work(progress):
        progress.update(0.5)
        progress.warn("careful")
        return 7

    assert cancellable(work, Progress(note, warn=note)) == 7
    assert heard == [(0.5, threading.current_thread()), ("careful", threading.current_thread())]


def test_an_error_reaches_the_caller():
    def work(_):
        raise CrownwiseError("no trees")

    with pytest.raises(CrownwiseError, match="no trees"):
        cancellable(work, Progress())


def test_a_cancel_does_not_wait_for_the_step_and_the_work_stops_after_it():
    step, ended, seen = threading.Event(), threading.Event(), []

    def work(progress):
        step.wait(60)
        seen.append(progress.is_cancelled())
        ended.set()

    with pytest.raises(CancelledError):
        cancellable(work, Progress(is_cancelled=lambda: True))
    assert not ended.is_set()
    step.set()
    assert ended.wait(60)
    assert seen == [True]
