"""A canonical form for sums whose terms hold unknown functions, or have no closed form.

A term is multiplied out into monomials f. The sum of each is F(high) − F(low − 1), where the running
total F is a new unknown function with F(0) = 0 and F(m) − F(m − 1) = f(m) wherever f(m) is defined. After
that, linearity, shifts, reversal, and splitting or merging ranges are all plain algebra.
"""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.definitions import Defined
from derive.model.domain import Domain
from derive.model.substitution import fresh
from derive.model.variables import Entry, Variable
from derive.proving import algebra
from derive.proving.context import Context
from derive.proving.evidence import Proof
from derive.proving.sums.cases import at_most, known
from derive.proving.sums.closed_forms import closed_form
from derive.proving.sums.closed_forms.linearity import polynomial_sum
from derive.proving.sums.closed_forms.products import exponent_adds
from derive.proving.sums.convergence import converges
from derive.proving.sums.rational_functions import (
    coefficients,
    expanded,
    factored,
    fraction,
    is_polynomial_in,
    linear,
)
from derive.proving.sums.summation import Summation, argued, as_written, joined, put
from derive.proving.sums.terms import pieces, separated
from derive.proving.trees import OPERATORS, applied, evaluated, in_order, plug, rebuilt, variables_of

_UNKNOWN = (AppliedUndef, Entry, Defined)
_LONGEST_OFFSET = 40
_INDEX = Variable("_index", integer=True)


@dataclass(frozen=True)
class _Template:
    """A monomial in `_INDEX` and numbered parameters."""

    monomial: sp.Expr
    parameters: tuple[sp.Symbol, ...]

    def at(self, index: sp.Expr, values: tuple[sp.Expr, ...]) -> sp.Expr:
        return plug(self.monomial, {_INDEX: index, **dict(zip(self.parameters, values, strict=True))})


class Canonical:
    """Forms that share their running totals. Expressions are defined in the context, and evaluated."""

    def __init__(self, context: Context) -> None:
        conditions = context.domain.conditions
        self._on_sums = [each for each in conditions if isinstance(each, sp.Rel) and each.has(sp.Sum)]
        plain = tuple(each for each in conditions if each not in self._on_sums)
        self._context = Context(Domain(context.domain.variables, plain)) if self._on_sums else context
        self._heads: dict[tuple[_Template, bool], type] = {}
        self._running: dict[type, _Template] = {}
        self._monomials: list[sp.Expr] = []
        self._proofs: list[Proof] = []

    @cached_property
    def context(self) -> Context:
        """The context, with conditions such as Σ wᵢ = 1 in canonical form too."""
        forms = [rebuilt(each, [self.of(evaluated(side)) for side in each.args]) for each in self._on_sums]
        return self._context.assuming(*forms) if forms else self._context

    def proof(self) -> Proof:
        monomials = in_order(set(self._monomials))[:8]
        listed = " and ".join(["{}"] * len(monomials)) or "constants"
        text = f"By linearity and shifts of the index, write both sides in the running totals of {listed}."
        return joined([argued("linearity", text, *monomials), *self._proofs])

    def of(self, expr: sp.Expr, context: Context | None = None) -> sp.Expr:
        context = context or self._context
        if not expr.args or isinstance(expr, sp.Piecewise):
            return expr
        if isinstance(expr, OPERATORS):
            summation = as_written(expr, context) if isinstance(expr, sp.Sum | sp.Product) else None
            if summation is None or summation.low is -sp.oo:
                return expr
            return self._ranged(expr.func, summation, context)
        args = [self.of(arg, context) for arg in expr.args]
        if expr.func in self._running:
            return self._renewed(expr.func, args, context)
        return applied(expr.func, [expanded(arg) for arg in args] if isinstance(expr, _UNKNOWN) else args)

    def _ranged(self, head: type, summation: Summation, context: Context) -> sp.Expr:
        """An empty range counts as any other only if nothing undefined could be taken out in front of it."""
        if not summation.is_infinite and not known(context, summation.count, ">"):
            may_be_empty = head is sp.Sum and known(context, summation.count, ">=")
            if not (may_be_empty and context.is_defined(summation.term)):
                if context is not self._context:  # no case distinction can be made on an outer index
                    return summation.node(head)
                if not at_most(1, summation.count, context):
                    return sp.S.Zero if head is sp.Sum else sp.S.One
        return (self._sum if head is sp.Sum else self._product)(summation, context)

    def _sum(self, summation: Summation, context: Context) -> sp.Expr:
        k, inside = summation.index, summation.inside(context)
        term = self._with_logarithms_apart(self.of(evaluated(summation.term), inside), k, inside)
        unknown, plain = sp.sift(pieces(term, k).items(), lambda pair: _is_unknown(pair, k), binary=True)
        rest = summation.of(sp.Add(*(kernel * weight for kernel, weight in plain)))
        if not is_polynomial_in(rest.term, k) and (found := closed_form(rest.node(), context)):
            self._proofs.append(found.proof)
            value, plain = found.expr, []
        else:
            value = sp.S.Zero
        parts = [part for f, weight in unknown + plain for part in _monomial_sums(f, weight, summation)]
        if (
            summation.is_infinite
            and len(parts) > 1
            and not all(converges(p.node(), context) for _, p in parts)
        ):
            return summation.node()
        return value + sp.Add(*(constant * self._between(part, context) for constant, part in parts))

    def _with_logarithms_apart(self, term: sp.Expr, k: sp.Symbol, inside: Context) -> sp.Expr:
        if isinstance(term, sp.log) and term.has_free(k):
            return inside.simplify(term)
        if term.is_Add or term.is_Mul or (term.is_Pow and term.exp.is_Integer):
            return term.func(*(self._with_logarithms_apart(arg, k, inside) for arg in term.args))
        return term

    def _between(self, part: Summation, context: Context) -> sp.Expr:
        return self._up_to(part, part.high, context) - self._up_to(part, part.low - 1, context)

    def _up_to(self, part: Summation, end: sp.Expr, context: Context) -> sp.Expr:
        """The running total of a monomial, with a whole offset of its end written out as terms."""
        k, monomial = part.index, part.term
        if is_polynomial_in(monomial, k) and end is not sp.oo:
            return polynomial_sum(monomial, k, end)
        self._monomials += [] if monomial.has(*self._running) else [monomial]
        if end is sp.oo:
            return self._total(monomial, k, end)
        offset, base = expanded(end).as_coeff_Add()
        if not offset.is_Integer or abs(offset) > _LONGEST_OFFSET:
            return self._total(monomial, k, expanded(end))
        terms = [plug(monomial, {k: base + i + 1}) for i in range(*sorted((0, offset)))]
        if not all(map(context.is_defined, terms)):
            return self._total(monomial, k, base + offset)
        peeled = sp.Add(*(self.of(evaluated(term), context) for term in terms))
        return self._total(monomial, k, base) + sp.sign(offset) * peeled

    def _total(self, monomial: sp.Expr, k: sp.Symbol, end: sp.Expr) -> sp.Expr:
        if end == 0:
            return sp.S.Zero
        values = [variable for variable in variables_of(monomial) if variable != k]
        parameters = tuple(Variable(f"_{i}", integer=bool(x.is_integer)) for i, x in enumerate(values))
        renaming = {k: _INDEX, **dict(zip(values, parameters, strict=True))}
        template = _Template(put(monomial, renaming), parameters)
        key = template, end is sp.oo
        if key not in self._heads:
            self._heads[key] = sp.Function(f"_total{len(self._heads)}", real=True)
            self._running |= {} if end is sp.oo else {self._heads[key]: template}
        return self._heads[key](sp.S.Zero if end is sp.oo else end, *values)

    def _renewed(self, head: type, args: list[sp.Expr], context: Context) -> sp.Expr:
        """A running total at new arguments. Only a term that is always defined is reworked."""
        end, *values = args
        is_plain_end = end != 0 and expanded(end).as_coeff_Add()[0] == 0
        if is_plain_end and values == variables_of(*values):
            return head(expanded(end), *values)
        k = fresh(_INDEX, {_INDEX, *sp.Tuple(*args).free_symbols})
        term = self._running[head].at(k, tuple(values))
        if not self._context.is_defined(term):
            return head(*map(expanded, args))
        whole = Summation(self.of(evaluated(term), self._context), k, sp.S.One, end)
        parts = [part for pair in pieces(whole.term, k).items() for part in _monomial_sums(*pair, whole)]
        return sp.Add(*(constant * self._between(part, context) for constant, part in parts))

    def _product(self, product: Summation, context: Context) -> sp.Expr:
        if product.is_infinite:
            return product.node(sp.Product)
        k, inside = product.index, product.inside(context)
        term = factored(self.of(evaluated(product.term), inside))
        unknown, plain = separated(term, lambda factor: _is_unknown((factor, sp.S.One), k))
        if plain.has_free(k) and (found := closed_form(product.of(plain).node(sp.Product), context)):
            self._proofs.append(found.proof)
            value, term = found.expr, unknown
        else:
            value = sp.S.One
        for factor in sp.Mul.make_args(term):
            base, exponent = factor.as_base_exp()
            if not factor.has_free(k):
                value *= factor**product.count
            elif not base.has_free(k) and exponent_adds(base, exponent, inside):
                value *= base ** self._sum(product.of(exponent), context)
            elif known(inside, base, ">"):
                value *= sp.exp(self._sum(product.of(exponent * sp.log(base)), context))
            elif exponent.is_Integer:
                value *= _peeled_product(product.of(expanded(base)), context) ** exponent
            else:
                value *= _peeled_product(product.of(factor), context)
        return value


def _is_unknown(pair: tuple[sp.Expr, sp.Expr], k: sp.Symbol) -> bool:
    return any(use.has_free(k) for use in pair[0].atoms(*_UNKNOWN))


def _monomial_sums(kernel: sp.Expr, weight: sp.Expr, summation: Summation) -> list[tuple[sp.Expr, Summation]]:
    """Constants and sums of monomials, with the index moved so that an unknown function is taken at it."""
    k = summation.index
    moves = [(sp.S.One, sp.S.Zero)] if not (anchors := _anchors(kernel, summation)) else anchors
    slope, offset = min(moves, key=lambda move: sp.default_sort_key(_moved(kernel, k, *move)))
    moved = summation.shifted(-offset) if slope == 1 else summation.reflected(offset)
    constant, kernel = separated(_moved(kernel, k, slope, offset), lambda factor: not factor.has_free(k))
    above, below = fraction(_moved(weight, k, slope, offset), k)
    scale, below = separated(below, lambda factor: not factor.has_free(k))
    return [
        (constant * c / scale, moved.of(k**power * kernel / below))
        for power, c in enumerate(coefficients(above, k))
        if c != 0
    ]


def _anchors(kernel: sp.Expr, summation: Summation) -> list[tuple[sp.Expr, sp.Expr]]:
    k, slopes = summation.index, (1,) if summation.is_infinite else (1, -1)
    lines = [linear(arg, k) for use in in_order(kernel.atoms(*_UNKNOWN)) for arg in use.args]
    return [line for line in lines if line and line[0] in slopes and line[1].is_integer]


def _moved(expr: sp.Expr, k: sp.Symbol, slope: sp.Expr, offset: sp.Expr) -> sp.Expr:
    """In terms of the new index slope·k + offset."""
    return _with_arguments_expanded(put(expr, {k: slope * (k - offset)}))


def _with_arguments_expanded(expr: sp.Expr) -> sp.Expr:
    if not expr.args or isinstance(expr, (*OPERATORS, sp.Piecewise)):
        return expr
    args = [_with_arguments_expanded(arg) for arg in expr.args]
    return applied(expr.func, args if expr.is_Add or expr.is_Mul else [expanded(arg) for arg in args])


def _peeled_product(product: Summation, context: Context) -> sp.Expr:
    """With the index moved as for a sum, and the last factors written out while the range stays a range."""
    for slope, offset in sorted(_anchors(product.term, product), key=sp.default_sort_key)[:1]:
        product = product.shifted(-offset) if slope == 1 else product.reflected(offset)
    value, product = sp.S.One, product.of(_with_arguments_expanded(product.term))
    for _ in range(_LONGEST_OFFSET):
        if not known(context, product.count, ">"):
            break
        value, product = value * product.at(product.high), product.between(product.low, product.high - 1)
    return value * product.node(sp.Product)


def without_operators(expr: sp.Basic) -> sp.Basic:
    """With a real symbol for each outermost operator, and for each case distinction that holds one."""
    symbols: dict[sp.Basic, sp.Symbol] = {}

    def hidden(node: sp.Basic) -> sp.Basic:
        if not node.has(*OPERATORS):
            return node
        if isinstance(node, (*OPERATORS, sp.Piecewise)):
            return symbols.setdefault(node, sp.Dummy(f"part{len(symbols)}", real=True))
        return rebuilt(node, [hidden(arg) for arg in node.args])

    return hidden(expr)


def by_canonical_form(difference: sp.Expr, context: Context) -> Proof | None:
    canonical = Canonical(context)
    zero = algebra.vanishes(canonical.of(difference), canonical.context)
    return zero and joined([canonical.proof(), zero])
