import os
import time

import pytest
from click.testing import CliRunner

from derive.cli import main

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DERIVE_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture
def slow_clock(monkeypatch):
    """Time limits are three times as long, so that what is to be found does not depend on a fast machine."""
    clock = time.process_time
    monkeypatch.setattr(time, "process_time", lambda: clock() / 3)


@pytest.fixture
def derive_command():
    """Runs the command in this process. Any traceback fails the test."""
    return lambda *words: CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
