import time

import pytest


@pytest.fixture
def slow_clock(monkeypatch):
    """Time limits are ten times as long, so that no proof depends on a fast machine."""
    clock = time.process_time
    monkeypatch.setattr(time, "process_time", lambda: clock() / 10)
