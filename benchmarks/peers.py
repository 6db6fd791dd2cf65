"""Time and error of numeric.compound beside plain NumPy and SciPy, actuar, aggregate and gemact.

The problem is that of Grübel & Hermesmeier: a Poisson(20) count and Lévy claims at step 1, given as an array.
A peer that is not installed is reported and passed over.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from flint import arb, ctx
from scipy import stats

from numeric import compound

HERE = Path(__file__).parent
RATE = 20
PEERS = ("aggregate", "gemact_fft", "gemact_panjer")

# So slow that one run tells enough.
RUN_ONCE = ("actuar", "gemact_panjer")

Judge = Callable[[Path], float]


class Timing(NamedTuple):
    seconds: float
    mebibytes: str


class Race:
    def __init__(self, folder: Path, peer_python: str, rounds: int) -> None:
        self.folder, self.peer_python, self.rounds = folder, peer_python, rounds

    def run(self, title: str, severity: np.ndarray, names: list[str], judge: Judge | None) -> float:
        """Print a table and return the first contender's time. All take turns, to meet the same load."""
        severity.tofile(self.folder / "severity")
        timings: dict[str, list[Timing]] = {name: [] for name in names}
        failures: dict[str, str] = {}
        for turn in range(self.rounds):
            for name in names:
                if name in failures or (turn and name in RUN_ONCE):
                    continue
                try:
                    timings[name].append(self._time(name))
                except FileNotFoundError as error:
                    failures[name] = f"{error.filename} is not installed"
                except subprocess.CalledProcessError as error:
                    failures[name] = " ".join(error.stderr.strip().splitlines()[-1:])
        if names[0] in failures:
            sys.exit(f"{names[0]} failed: {failures[names[0]]}")
        ours = min(timings[names[0]]).seconds
        print(f"\n{title}\n\n| contender | seconds | times ours | error | peak MiB |\n|---|---|---|---|---|")
        for name in names:
            if name in failures:
                print(f"| {name} | not run: {failures[name]} | | | |")
                continue
            seconds, mebibytes = min(timings[name])
            error_text = f"{judge(self.folder / name):.1e}" if judge else ""
            print(
                f"| {name} | {seconds:.3g} | {seconds / ours:.3g} | {error_text} | {mebibytes} |", flush=True
            )
        return ours

    def _time(self, name: str) -> Timing:
        if name == "actuar":
            program = ["Rscript", str(HERE / "peers_actuar.R")]
        else:
            python = self.peer_python if name in PEERS else sys.executable
            program = [python, str(HERE / "peers_contenders.py"), name]
        files = [str(self.folder / "severity"), str(self.folder / name)]
        finished = subprocess.run(
            [*program, str(RATE), *files, "1" if name in RUN_ONCE else "5"],
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
            check=True,
        )
        seconds, peak = finished.stdout.split()[-2:]
        return Timing(float(seconds), "" if peak == "NA" else f"{float(peak):.0f}")


def on_lattice(claims: stats.rv_continuous, size: int) -> np.ndarray:
    return -np.diff(claims.sf(np.arange(size + 1) - 0.5))


def absolute_error(exact: np.ndarray, output: Path) -> float:
    return np.abs(np.fromfile(output) - exact).max()


def relative_error(exact: np.ndarray, output: Path) -> float:
    return np.abs(np.fromfile(output) / exact - 1).max()


@ctx.workprec(400)
def precise_error(exact: list[arb], output: Path) -> float:
    values = (arb(tuple(map(int, line.split()))) for line in output.read_text().splitlines())
    return max(float(abs(value / ball - 1)) for value, ball in zip(values, exact, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peer-python", default=sys.executable, help="a Python that has aggregate and gemact"
    )
    parser.add_argument("--rounds", type=int, default=3, help="turns for each contender, of five runs each")
    options = parser.parse_args()
    count, levy = stats.poisson(RATE), on_lattice(stats.levy(), 2**23)
    with tempfile.TemporaryDirectory() as folder:
        race = Race(Path(folder), options.peer_python, options.rounds)

        claims = levy[: 2**20]
        stated = compound.distribution(count, claims).error
        title = f"2^20 points: largest absolute error against the recursion. We state {stated:.1e}."
        judge = partial(absolute_error, compound.distribution(count, claims, method="panjer").pmf)
        small = race.run(title, claims, ["auto", "bare_fft", "aggregate", "gemact_fft"], judge)

        large = race.run("2^23 points", levy, ["auto", "bare_fft"], None)
        print(f"\nThat is {large / small:.3g} times the time at 2^20; n log n gives {8 * 23 / 20:.3g}.")

        for name, claims, peers in (
            ("Lévy", levy[: 2**16], ["actuar", "gemact_panjer"]),
            ("Exponential", on_lattice(stats.expon(scale=200), 2**16), []),
        ):
            balls = compound.enclosures(count, claims, size=claims.size, digits=20)
            title = f"{name} claims by recursion, 2^16 points: largest relative error against ball arithmetic"
            race.run(
                title, claims, ["panjer", "dot_loop", *peers], partial(relative_error, np.array(balls, float))
            )

        claims = levy[:1024]
        balls = compound.enclosures(count, claims, size=claims.size, digits=100)
        title = "50 digits, 1,024 points: largest relative error against 100 digits"
        race.run(title, claims, ["enclosures", "fdot_loop"], partial(precise_error, balls))


if __name__ == "__main__":
    main()
