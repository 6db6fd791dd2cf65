"""The Python contenders of peers.py. Each runs in a process of its own, with only what it imports.

Usage: peers_contenders.py NAME RATE SEVERITY_FILE OUTPUT_FILE REPEATS
Prints the best time in seconds and the peak memory in MiB.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

DIGITS = 50

Run = Callable[[], Any]


def auto(rate: float, severity: np.ndarray, method: Any = "auto") -> Run:
    from scipy import stats

    from numeric import compound

    count = stats.poisson(rate)
    return lambda: compound.distribution(count, severity, step=1, size=severity.size, method=method).pmf


def panjer(rate: float, severity: np.ndarray) -> Run:
    return auto(rate, severity, "panjer")


def enclosures(rate: float, severity: np.ndarray) -> Run:
    from scipy import stats

    from numeric import compound

    count = stats.poisson(rate)
    return lambda: compound.enclosures(count, severity, size=severity.size, digits=DIGITS)


def bare_fft(rate: float, severity: np.ndarray) -> Run:
    from scipy import fft

    return lambda: fft.irfft(np.exp(rate * (fft.rfft(severity) - 1)))


def dot_loop(rate: float, severity: np.ndarray) -> Run:
    def run() -> np.ndarray:
        size = severity.size
        kernel, pmf = (rate * np.arange(size) * severity)[::-1].copy(), np.empty(size)
        pmf[0] = np.exp(rate * (severity[0] - 1))
        for n in range(1, size):
            pmf[n] = np.dot(kernel[size - 1 - n : size - 1], pmf[:n]) / n
        return pmf

    return run


def fdot_loop(rate: float, severity: np.ndarray) -> Run:
    import mpmath

    @mpmath.workdps(DIGITS)
    def run() -> list[Any]:
        kernel = [rate * m * mpmath.mpf(x) for m, x in enumerate(severity)]
        pmf = [mpmath.exp(rate * (mpmath.mpf(severity[0]) - 1))]
        for n in range(1, severity.size):
            pmf.append(mpmath.fdot(kernel[1 : n + 1], pmf[::-1]) / n)
        return pmf

    return run


def aggregate(rate: float, severity: np.ndarray) -> Run:
    """The transforms of `Aggregate.update` at its default padding, without its discretisation and reports."""
    from aggregate import Frequency
    from aggregate.utilities import ft, ift

    count = Frequency("poisson", 0, 0, False, 0)
    return lambda: np.real(ift(count.freq_pgf(rate, ft(severity, 1, None)), 1, None))


def gemact_fft(rate: float, severity: np.ndarray) -> Run:
    from gemact import Frequency
    from gemact.calculators import LossModelCalculator

    count, transform = Frequency("poisson", {"mu": rate}), LossModelCalculator.fast_fourier_transform
    return lambda: np.diff(transform({"fj": severity}, count, severity.size, 1, True, 0)["cdf"], prepend=0)


def gemact_panjer(rate: float, severity: np.ndarray) -> Run:
    from gemact import Frequency
    from gemact.calculators import LossModelCalculator

    count, recursion = Frequency("poisson", {"mu": rate}), LossModelCalculator.panjer_recursion
    return lambda: np.diff(recursion(count, {"fj": severity}, severity.size, 1)["cdf"], prepend=0)


CONTENDERS = [auto, panjer, enclosures, bare_fft, dot_loop, fdot_loop, aggregate, gemact_fft, gemact_panjer]


def main(name: str, rate: str, severity: str, output: str, repeats: str) -> None:
    run = {contender.__name__: contender for contender in CONTENDERS}[name](
        float(rate), np.fromfile(severity)
    )
    times = []
    for _ in range(int(repeats)):
        start = time.perf_counter()
        pmf = run()
        times.append(time.perf_counter() - start)
    if isinstance(pmf, np.ndarray):
        pmf.tofile(output)
    else:
        mantissas = (x.mid().man_exp() if hasattr(x, "mid") else x.man_exp for x in pmf)
        Path(output).write_text("".join(f"{mantissa} {exponent}\n" for mantissa, exponent in mantissas))
    print(min(times), peak_memory())


def peak_memory() -> float | str:
    """From Linux's own record, since `getrusage` would count the parent's memory too."""
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024 if status.exists() else "NA"


if __name__ == "__main__":
    main(*sys.argv[1:])
