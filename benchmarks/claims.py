"""Scores `derive check` on model-labelled claims: python benchmarks/claims.py [CLAIMS.jsonl] [ID...]"""

import json
import statistics
import sys
from pathlib import Path

import derive

DEFAULT = Path(__file__).parent.parent / "tests" / "data" / "claims.jsonl"


def main(arguments: list[str]) -> None:
    path = next((Path(word) for word in arguments if word.endswith(".jsonl")), DEFAULT)
    chosen = [word for word in arguments if not word.endswith(".jsonl")]
    claims = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    verdicts: dict[bool, list[str]] = {True: [], False: []}
    seconds = []
    for claim in (claim for claim in claims if not chosen or claim["id"] in chosen):
        try:
            results = derive.check(claim["claim"], claim["assume"], timeout=10).results
        except ValueError as error:
            verdict, reason = "unreadable", str(error)
        else:
            weakest = min(
                results, key=lambda r: ("refuted", "undecided", "tested", "proved").index(r.verdict)
            )
            verdict, reason = weakest.verdict, weakest.reason or ""
            seconds.append(sum(result.seconds for result in results))
        verdicts[claim["true"]].append(verdict)
        if verdict != ("proved" if claim["true"] else "refuted"):
            print(f"{claim['id']} ({str(claim['true']).lower()}): {verdict}: {reason}")
    true, false = verdicts[True], verdicts[False]
    print(f"false claims proved       {false.count('proved')}")
    print(f"true claims refuted       {true.count('refuted')}")
    print(f"unreadable                {(true + false).count('unreadable')} of {len(true + false)}")
    print(f"true claims proved        {true.count('proved')} of {len(true)}")
    print(f"true, proved or tested    {true.count('proved') + true.count('tested')} of {len(true)}")
    print(f"false claims refuted      {false.count('refuted')} of {len(false)}")
    print(f"seconds a claim           median {statistics.median(seconds):.3f}, longest {max(seconds):.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
