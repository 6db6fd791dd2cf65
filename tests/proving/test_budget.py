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
