"""The verdict on a claim of any kind."""

from collections import Counter
from dataclasses import replace

from derive.catalogue import claims_of
from derive.checking.agreement import judge_agreement
from derive.checking.float64 import judge_float64
from derive.checking.observation import judge_observation
from derive.checking.simulation import judge_simulation
from derive.checking.statements import blank_result, describe, judge_statement
from derive.model.claims import (
    Agreement,
    Claim,
    Family,
    Float64Check,
    Identity,
    Observation,
    ReferenceCheck,
    Simulation,
    StatedClaim,
)
from derive.model.domain import Domain
from derive.model.formula import resolve
from derive.model.result import Result
from derive.model.values import read_point
from derive.model.variables import exact
from derive.search import Region
from derive.writing import formula_latex, to_latex

_EVIDENCE_LINES = 12


def label(claim: Claim, result: Result) -> Result:
    """The result under the claim's name."""
    source = None if claim.source is None else str(claim.source)
    return replace(
        result,
        id=claim.id,
        title=claim.title or None,
        source=source,
        expected=claim.expected,
        corrects=claim.corrects,
    )


def describe_claim(claim: Claim) -> Result:
    """What the claim says, as a result that is still undecided."""
    if isinstance(claim, StatedClaim):
        return label(claim, describe(claim.statement, claim.domain))
    if isinstance(claim, ReferenceCheck | Float64Check):
        reading, domain = formula_latex(claim.formula), claim.formula.domain
    elif isinstance(claim, Agreement):
        reading, domain = to_latex(exact(claim.expr)), claim.domain
    elif isinstance(claim, Family | Observation | Simulation):
        reading, domain = claim.reading, Domain.of([], claim.given)
    else:
        raise TypeError(f"{claim.id} is not a claim that can be checked")
    return label(claim, blank_result(reading, domain))


def judge(claim: Claim, *, seconds: float, seed: int = 0, brief: bool = False) -> Result:
    """Checks the claim in this process."""
    landmarks = [read_point(point) for point in claim.landmarks]
    if isinstance(claim, StatedClaim):
        result = judge_statement(
            claim.statement,
            claim.domain,
            seconds=seconds,
            seed=seed,
            rule=claim.rule if isinstance(claim, Identity) else None,
            sampled=claim.sampled,
            landmarks=landmarks,
            search_only=claim.search_only,
            brief=brief,
        )
        return label(claim, result)
    blank = describe_claim(claim)
    if isinstance(claim, Agreement):
        landmarks = Region(claim.domain).among(landmarks)
        expr, reference = exact(claim.expr), resolve(claim.reference)
        return judge_agreement(
            blank, expr, claim.domain, reference, sampled=claim.sampled, landmarks=landmarks, seed=seed
        )
    if isinstance(claim, ReferenceCheck):
        return _judge_reference(blank, claim, seed)
    if isinstance(claim, Float64Check):
        return judge_float64(blank, claim.formula, seed)
    if isinstance(claim, Simulation):
        return judge_simulation(blank, claim, seed)
    if isinstance(claim, Observation):
        return judge_observation(blank, claim)
    assert isinstance(claim, Family)
    return _judge_family(blank, claim, seconds, seed)


def _judge_reference(blank: Result, claim: ReferenceCheck, seed: int) -> Result:
    formula = claim.formula
    assert formula.reference is not None
    affordable = Region(formula.domain.restricted(*formula.reference_sampled))
    return judge_agreement(
        blank,
        formula.expr,
        formula.domain.restricted(*formula.limits),
        resolve(formula.reference),
        sampled=[*formula.sampled, *formula.reference_sampled],
        landmarks=affordable.among(map(read_point, formula.landmarks)),
        seed=seed,
    )


def _judge_family(blank: Result, family: Family, seconds: float, seed: int) -> Result:
    results = []
    for member in (claim for entry in family.members() for claim in claims_of(entry)):
        member = replace(
            member,
            given=[*member.given, *family.given],
            sampled=[*member.sampled, *family.sampled],
            search_only=member.search_only or family.search_only,
        )
        results.append(judge(member, seconds=seconds / 2, seed=seed, brief=True))
        if results[-1].verdict in ("refuted", "undecided"):
            results[-1] = replace(results[-1], reading=describe_claim(member).reading)
        if results[-1].verdict == "refuted":
            break
    if not results:
        return replace(blank, reason="the family has no members")
    weakest = next(
        result
        for verdict in ("refuted", "undecided", "tested", "proved")
        for result in results
        if result.verdict == verdict
    )
    conditions = list(dict.fromkeys(condition for result in results for condition in result.conditions))
    if weakest.verdict in ("refuted", "undecided"):
        reason = f"in the case {weakest.id}" + (f": {weakest.reason}" if weakest.reason else "")
        witness = weakest.witness if weakest.witness != {} else {"case": str(weakest.id)}
        evidence = [rf"the case reads \({weakest.reading}\)", *weakest.evidence]
        return label(
            family, replace(weakest, reading=blank.reading, reason=reason, witness=witness, evidence=evidence)
        )
    methods = Counter(result.method for result in results if result.verdict == weakest.verdict)
    proved = sum(result.verdict == "proved" for result in results)
    evidence = [f"{result.id}: {result.verdict} ({result.method})" for result in results[:_EVIDENCE_LINES]]
    evidence += [f"and {len(results) - _EVIDENCE_LINES} more"] if results[_EVIDENCE_LINES:] else []
    rest = "" if weakest.verdict == "proved" else f", the rest tested; {weakest.id}: {weakest.reason}"
    return replace(
        blank,
        verdict=weakest.verdict,
        method=methods.most_common(1)[0][0],
        certified=all(result.certified for result in results),
        conditions=conditions,
        reason=f"{proved} of {len(results)} cases proved{rest}",
        evidence=evidence,
    )
