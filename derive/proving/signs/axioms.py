"""What Z3 is told of the functions that it does not know, in SMT-LIB.

`{y}` is the function's value, and `{0}`, `{1}` its arguments. Each line is true of all reals: outside
a function's domain, where the value is arbitrary, a guard or a free choice of the value makes it so.
"""

from typing import Any

import sympy as sp

from derive.model.functions import NormalCDF, OddRoot


def _same_sign(value: str, argument: str) -> str:
    return f"(and (= (> {value} 0) (> {argument} 0)) (= (< {value} 0) (< {argument} 0)))"


_ODD = _same_sign("{y}", "{0}")
_SHRINKS = "(and (=> (> {0} 0) (< {y} {0})) (=> (< {0} 0) (> {y} {0})))"
_STRETCHES = "(and (=> (> {0} 0) (> {y} {0})) (=> (< {0} 0) (< {y} {0})))"

OF_ONE: dict[Any, tuple[str, ...]] = {
    sp.exp: (
        _same_sign("(- {y} 1)", "{0}"),
        "(or (= {0} 0) (and (> {y} (+ 1 {0})) (< (* {y} (- 1 {0})) 1)))",
    ),
    sp.log: (
        f"(=> (> {{0}} 0) {_same_sign('{y}', '(- {0} 1)')})",
        "(or (<= {0} 0) (= {0} 1) (and (< {y} (- {0} 1)) (> (* {y} {0}) (- {0} 1))))",
    ),
    sp.Pow: (
        "(=> (> {0} 0) (> {y} 0))",
        f"(=> (> {{0}} 0) {_same_sign('(- {y} 1)', '(* (- {0} 1) {1})')})",
        f"(=> (> {{0}} 0) {_same_sign('(- {y} {0})', '(* (- {0} 1) (- {1} 1))')})",
        "(=> (and (>= {0} 0) (>= {1} 1)) (>= {y} (+ 1 (* {1} (- {0} 1)))))",  # Bernoulli
        "(=> (and (>= {0} 0) (<= 0 {1} 1)) (<= {y} (+ 1 (* {1} (- {0} 1)))))",
        "(=> (= {1} 0) (= {y} 1))",
        "(=> (and (= {0} 0) (> {1} 0)) (= {y} 0))",
        "(=> (distinct {0} 0) (distinct {y} 0))",
        "(=> (and (< (- 1) {0} 1) (> {1} 0)) (< (- 1) {y} 1))",
    ),
    sp.sin: (
        _SHRINKS,
        "(=> (= {0} 0) (= {y} 0))",
        "(=> (< 0 {0} {pi}) (> {y} 0))",
        "(=> (< (- {pi}) {0} 0) (< {y} 0))",
        "(=> (< {pi} {0} (* 2 {pi})) (< {y} 0))",
        "(=> (or (= {0} {pi}) (= {0} (- {pi})) (= {0} (* 2 {pi}))) (= {y} 0))",
    ),
    sp.cos: (
        "(=> (= {0} 0) (= {y} 1))",
        "(=> (< (- {pi}) (* 2 {0}) {pi}) (> {y} 0))",
        "(=> (< {pi} (* 2 {0}) (* 3 {pi})) (< {y} 0))",
        "(=> (or (= (* 2 {0}) {pi}) (= (* 2 {0}) (- {pi}))) (= {y} 0))",
        "(=> (and (< (* (- 2) {pi}) {0} (* 2 {pi})) (distinct {0} 0)) (< {y} 1))",
        "(=> (< (- {pi}) {0} {pi}) (> {y} (- 1)))",
    ),
    sp.atan: (_ODD, _SHRINKS, "(< (- {pi}) (* 2 {y}) {pi})"),
    sp.asin: (f"(=> (<= (- 1) {{0}} 1) (and {_ODD} {_STRETCHES} (<= (- {{pi}}) (* 2 {{y}}) {{pi}})))",),
    sp.acos: ("(<= {y} {pi})",),
    sp.sinh: (_ODD, _STRETCHES),
    sp.tanh: (_ODD, _SHRINKS),
    sp.asinh: (_ODD, _SHRINKS),
    sp.erf: (_ODD,),
    NormalCDF: (_same_sign("(- (* 2 {y}) 1)", "{0}"),),
    OddRoot: (_ODD,),
    sp.gamma: ("(=> (> {0} 0) (> {y} 0))", "(=> (or (= {0} 1) (= {0} 2)) (= {y} 1))"),
    sp.factorial: ("(=> (> {0} (- 1)) (> {y} 0))", "(=> (or (= {0} 0) (= {0} 1)) (= {y} 1))"),
    sp.beta: ("(=> (and (> {0} 0) (> {1} 0)) (> {y} 0))",),
    sp.binomial: ("(=> (and (>= {1} 0) (> {0} (- {1} 1))) (> {y} 0))",),
}

WHOLE_BINOMIAL = "(and (=> (<= 0 {1} {0}) (>= {y} 1)) (=> (or (< {1} 0) (< (- 1) {0} {1})) (= {y} 0)))"
WHOLE_FACTORIAL = "(=> (>= {0} 0) (and (>= {y} 1) (>= {y} {0})))"

# Of two uses of one function: `{y}` at `{0}`, `{1}`, and `{z}` at `{a}`, `{b}`.
_RISES = _same_sign("(- {y} {z})", "(- {0} {a})")
_FALLS = _same_sign("(- {z} {y})", "(- {0} {a})")
_BY_BASE = _same_sign("(- {y} {z})", "(* {1} (- {0} {a}))")
OF_TWO: dict[Any, tuple[str, ...]] = {
    **dict.fromkeys((sp.exp, sp.sinh, sp.tanh, sp.asinh, sp.atan, sp.erf, NormalCDF), (_RISES,)),
    sp.erfc: (_FALLS,),
    sp.log: (
        f"(=> (and (> {{0}} 0) (> {{a}} 0)) {_RISES})",
        "(or (<= {0} 0) (<= {a} 0) (= {0} {a}) (< (* {a} (- {y} {z})) (- {0} {a}) (* {0} (- {y} {z}))))",
    ),
    sp.asin: (f"(=> (and (<= (- 1) {{0}} 1) (<= (- 1) {{a}} 1)) {_RISES})",),
    sp.gamma: (f"(=> (and (>= (* 2 {{0}}) 3) (>= (* 2 {{a}}) 3)) {_RISES})",),
    sp.factorial: (f"(=> (and (>= {{0}} 1) (>= {{a}} 1)) {_RISES})",),
    sp.polygamma: tuple(
        f"(=> (and (= {{0}} {{a}} {order}) (> {{1}} 0) (> {{b}} 0)) {_same_sign(change, '(- {1} {b})')})"
        for order, change in ((0, "(- {y} {z})"), (1, "(- {z} {y})"))
    ),
    sp.Pow: (
        f"(=> (and (= {{0}} {{a}}) (> {{0}} 0)) {_same_sign('(- {y} {z})', '(* (- {0} 1) (- {1} {b}))')})",
        f"(=> (and (= {{1}} {{b}}) (> {{0}} 0) (> {{a}} 0)) {_BY_BASE})",
    ),
}

# Of `{y}` = exp `{x}` and `{z}` = log `{a}`.
EXP_AND_LOG = (
    f"(=> (> {{a}} 0) (and {_same_sign('(- {y} {a})', '(- {x} {z})')} "
    f"{_same_sign('(- (* {y} {a}) 1)', '(+ {x} {z})')}))"
)
