"""Times the command, each figure against its target: python benchmarks/speed.py [NAME...]"""

import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DERIVE = [sys.executable, "-m", "derive"]
TEXTBOOK = Path(__file__).parent.parent / "tests" / "auditing" / "textbook.py"
HEADLINE = [
    "scan.clump_cdf",
    "scan.clump_sf",
    "ruin.exponential",
    "poisson.inverse_moment",
    "poisson.inverse_moment_series",
    "spacings.long_pmf",
    "spacings.long_runs_pmf",
    "spacings.short_runs_pmf",
    *(f"devylder.{name}" for name in ("claim_rate", "intensity", "loading", "ruin")),
]


def timed(*command: object) -> tuple[float, subprocess.CompletedProcess]:
    start = time.perf_counter()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return time.perf_counter() - start, done


def start_up() -> None:
    ruin = ["eval", "ruin.exponential", "u=1000", "mean_claim=9.5", "rate=0.1", "premium=1", "--digits", 1000]
    rounds = [(timed(*DERIVE, *ruin)[0], timed(sys.executable, "-c", "import sympy")[0]) for _ in range(15)]
    ours, sympy = map(min, zip(*rounds, strict=True))
    print(f"eval to 1,000 digits: {ours:.2f} s, {ours / sympy:.2f} times `import sympy` (target 2)")


def _verify(label: str, prefixes: list[str], target: int) -> None:
    seconds, done = timed(*DERIVE, "verify", *prefixes, "--jobs", 2, "--json")
    results = json.loads(done.stdout)["results"]
    verdicts = [result["verdict"] for result in results]
    counts = ", ".join(f"{verdicts.count(verdict)} {verdict}" for verdict in sorted(set(verdicts)))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(
        f"{label}: {seconds:.1f} s (target {target}), largest process {peak:.0f} MiB, exit {done.returncode}"
    )
    print(f"    {len(results)} results: {counts}")


def headline() -> None:
    _verify("the five headline results", HEADLINE, 20)


def catalogue() -> None:
    _verify("the whole catalogue", [], 90)


def table() -> None:
    rng = random.Random(0)
    rows = [f"{rng.uniform(0, 1000):.3f},{rng.uniform(1, 10):.3f},0.1,1\n" for _ in range(10_000)]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "points.csv")).write_text("u,mean_claim,rate,premium\n" + "".join(rows))
        seconds, done = timed(*DERIVE, "eval", "ruin.exponential", "--table", path)
    print(f"{len(done.stdout.splitlines()) - 1:,} rows at 30 digits: {seconds:.1f} s (target 5)")


def audits() -> None:
    """Every function of `numeric` should pass, and every textbook version fail."""
    ids = [formula["id"] for formula in json.loads(timed(*DERIVE, "list", "--json")[1].stdout)["formulas"]]
    ours = {name: "numeric.{}:{}".format(*name.split(".")) for name in ids}
    source = TEXTBOOK.read_text(encoding="utf-8")
    textbook = {
        name: f"{TEXTBOOK}:{short}" for name in ids if f"def {(short := name.split('.')[1])}(" in source
    }
    for label, targets, status in (("textbook versions fail", textbook, 1), ("of numeric pass", ours, 0)):
        runs = {name: timed(*DERIVE, "audit", name, target) for name, target in targets.items()}
        unexpected = [done.stdout for _, done in runs.values() if done.returncode != status]
        longest = max(seconds for seconds, _ in runs.values())
        print(f"{len(runs) - len(unexpected)} of {len(runs)} {label}; longest {longest:.0f} s (target 30)")
        print(*unexpected, sep="", end="")


if __name__ == "__main__":
    benchmarks = {run.__name__: run for run in (start_up, headline, catalogue, table, audits)}
    if set(sys.argv[1:]) - set(benchmarks):
        sys.exit(f"usage: speed.py [NAME ...], where a name is one of {', '.join(benchmarks)}")
    for name in sys.argv[1:] or benchmarks:
        benchmarks[name]()
