import sys

from derive.budget import remaining, uninterrupted, within


def test_a_slice_that_runs_out_ends_only_after_uninterrupted_work():
    finished = []

    def overrun():
        while remaining() > -0.15:
            pass
        finished.append(True)

    def work():
        uninterrupted(overrun)
        while True:
            pass

    assert within(0.01, work) is None
    assert finished


def test_an_alarm_lost_in_a_finalizer_is_silent_and_rings_again(monkeypatch):
    reported = []
    monkeypatch.setattr(sys, "unraisablehook", lambda lost: reported.append(lost.exc_type))

    def spin():
        while True:
            pass

    def closing_with(action):
        try:
            yield
        finally:
            action()

    def work():
        next(closing_with(lambda: 1 / 0))
        next(closing_with(spin))
        spin()

    assert within(0.01, work) is None
    assert reported == [ZeroDivisionError]
