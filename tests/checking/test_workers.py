import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import derive
from derive.checking import Settings, Task, run_tasks
from derive.model.result import Result

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and address-space limits")


def fine():
    return Result(verdict="proved")


@pytest.mark.parametrize(
    ("work", "timeout", "reason"),
    [
        (lambda: time.sleep(600), 2, "ran out of time after 2 s"),
        (lambda: os._exit(9), 60, "crashed"),
        (lambda: 1 / 0, 60, "ZeroDivisionError"),
        (lambda: sys.exit(0), 60, "SystemExit"),
        pytest.param(lambda: bytearray(8 * 2**30), 60, "out of memory", marks=on_linux),
    ],
)
def test_a_hang_or_crash_costs_that_one_claim(work, timeout, reason):
    blank = Result(id="bad", verdict="undecided")
    results = run_tasks([Task(fine, blank), Task(work, blank), Task(fine, blank)], Settings(1, timeout))
    assert [result.verdict for result in results] == ["proved", "undecided", "proved"]
    assert results[1].id == "bad"
    assert reason in results[1].reason
    assert multiprocessing.active_children() == []


def test_it_works_where_processes_cannot_fork(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    assert derive.check("x + x = 2x").results[0].verdict == "proved"
    assert derive.verify("devylder.claim_rate.reference").results[0].verdict == "tested"


HANGING = """
import os, pathlib, time
from derive import Observation

def measure():
    pathlib.Path({marker!r}).write_text(str(os.getpid()))
    time.sleep(600)

claim = Observation("hang", measure, reading="x")
"""


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@on_linux
@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_an_interrupted_run_leaves_no_process(tmp_path, sent, status):
    marker, claims = tmp_path / "pid", tmp_path / "claims.py"
    claims.write_text(HANGING.format(marker=str(marker)))
    with subprocess.Popen(
        [sys.executable, "-m", "derive", "check", claims],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert eventually(lambda: marker.exists() and marker.read_text())
        run.send_signal(sent)
        assert "Traceback" not in run.communicate(timeout=120)[1]
    assert run.returncode == status
    assert eventually(lambda: not is_running(marker.read_text()))
