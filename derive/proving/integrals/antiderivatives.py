"""Guesses at an antiderivative. Nothing here is trusted: `fundamental` differentiates each guess back."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import sympy as sp

from derive.budget import within
from derive.proving.factoring import in_factors
from derive.proving.integrals.kernels import of_kernel
from derive.proving.integrals.pieces import Piece
from derive.proving.integrals.rational import of_quadratic_root, of_rational
from derive.proving.integrals.span import by_core
from derive.proving.integrals.waves import angles_in, distributed, linearised
from derive.proving.limits.cases import Facts
from derive.proving.trees import evaluated, in_order, plug, replaced

_MOST_WORK = 700  # in nodes of the trees that the rules are tried on
_LARGEST_PRIMITIVE = 60
_RULES_SECONDS = 1.0
_DEEPEST = 7
_SYMPY_SECONDS = 0.15
_LARGEST_FOR_SYMPY = 14
_X = sp.Dummy("x", real=True)

# Their derivatives are simpler than they are.
BY_PARTS = (sp.log, sp.atan, sp.asin, sp.erf, sp.Ei, sp.Si, sp.Ci, sp.uppergamma, sp.lowergamma)


def by_rules(piece: Piece) -> sp.Expr | None:
    return within(_RULES_SECONDS, lambda: _Guesser(piece.span.facts).guess(piece.f, piece.span.x))


def by_product_rule(piece: Piece) -> sp.Expr | None:
    """For a sum that is the derivative of one product, as a formula for integration by parts is."""
    x, context = piece.span.x, piece.span.inside.context
    cores = list(by_core(distributed(piece.f, x), x))
    if not 2 <= len(cores) <= 4:
        return None
    bases = in_order(
        {f.as_base_exp()[0] for core in cores for f in sp.Mul.make_args(core)} - {sp.E, sp.S.One}
    )
    factors = [1, x, *(w for b in bases[:3] for w in (b, x * b, b * b.diff(x), b / b.diff(x)))]
    for candidate in dict.fromkeys(core * factor for core in cores[:2] for factor in factors):
        if candidate.has(x) and not (ratio := context.simplify(piece.f / candidate.diff(x))).has(x):
            return ratio * candidate
    return None


def by_sympy(piece: Piece) -> sp.Expr | None:
    found = _sympy_guess(piece.f.xreplace({piece.span.x: _X}))
    return None if found is None else found.xreplace({_X: piece.span.x})


@lru_cache(maxsize=256)
def _sympy_guess(f: sp.Expr) -> sp.Expr | None:
    """Remembered, as one integrand comes up on many ranges, and a failure takes all the time it is given."""

    def guess() -> sp.Expr | None:
        try:
            return sp.integrate(f, _X, conds="none", meijerg=False)
        except Exception:  # it fails in many ways, none of which says anything of the integral
            return None

    found = within(_SYMPY_SECONDS, guess) if sp.count_ops(f) <= _LARGEST_FOR_SYMPY else None
    return None if found is None or found.has(sp.Integral, sp.I, sp.RootSum) else found


def factor_for_parts(f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """The factor to differentiate."""
    powers = [(factor, *factor.as_base_exp()) for factor in sp.Mul.make_args(f) if factor.has(x)]
    fit = [g for g, base, n in powers if isinstance(base, BY_PARTS) and n.is_Integer and n > 0]
    return fit[-1] if fit else None


def is_progress(g: sp.Expr, primitive: sp.Expr, x: sp.Symbol) -> bool:
    """Whether parts are worth trying, with g differentiated and `primitive` that of the other factor."""
    has_new = any(node.has(x) and not g.has(node) for node in primitive.atoms(*BY_PARTS))
    return _size(primitive) <= _LARGEST_PRIMITIVE and (g.is_polynomial(x) or not has_new)


def _size(f: sp.Expr) -> int:
    return sum(1 for _ in sp.preorder_traversal(f))


class _Guesser:
    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self._work, self._open = 0, 0
        self._known: dict[tuple[sp.Expr, sp.Symbol], sp.Expr | None] = {}

    def guess(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        if not f.has(x):
            return f * x
        constant, core = self._tidied(f, x).as_independent(x, as_Add=False)
        if (core, x) not in self._known:
            self._known[core, x] = None  # which also ends a circle of rules
            self._known[core, x] = self._by_any_rule(core, x)
        found = self._known[core, x]
        return None if found is None else constant * found

    def _by_any_rule(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        if not f.has(x):
            return f * x
        if (found := of_kernel(f, x, self.facts)) is not None:
            return found
        self._work += _size(f)
        if self._work > _MOST_WORK or self._open > _DEEPEST:
            return None
        rules: list[Callable[[sp.Expr, sp.Symbol], sp.Expr | None]] = [self._shifted, self._algebraic]
        rules += [self._termwise, self._substituted, self._by_parts, self._by_tangent]
        self._open += 1
        try:
            return next((found for rule in rules if (found := rule(f, x)) is not None), None)
        finally:
            self._open -= 1

    def _tidied(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr:
        """With constants taken out of powers, and powers of one base joined."""
        exponents: dict[sp.Expr, sp.Expr] = {}
        constant, pending = sp.S.One, [factor.as_base_exp() for factor in sp.Mul.make_args(f)]
        while pending:
            base, power = pending.pop()
            if base.is_Add and power != 1 and base.has(x):
                base = sp.factor_terms(sp.collect(distributed(base, x), x, sp.cancel), clear=False)
            if base is sp.E:
                terms = by_core(distributed(power, x), x)
                pending += [
                    (core.args[0], terms.pop(core)) for core in list(terms) if isinstance(core, sp.log)
                ]
                constant *= sp.exp(terms.pop(sp.S.One, 0))
                exponents[base] = sp.Add(exponents.get(base, 0), *(c * core for core, c in terms.items()))
            elif not (base.has(x) or power.has(x)):
                constant *= base**power
            elif base.is_Pow or isinstance(base, sp.exp):
                pending.append((base.base, base.exp * power))
            elif base.is_Mul and (power.is_Integer or self._has_positive_constant(base, x)):
                pending += [(factor, power) for factor in base.args]
            else:
                exponents[base] = exponents.get(base, sp.S.Zero) + power
        return constant * sp.Mul(*(base ** sp.expand_mul(power) for base, power in exponents.items()))

    def _has_positive_constant(self, product: sp.Expr, x: sp.Symbol) -> bool:
        return all(factor.has(x) or self.facts.known_sign(factor) == 1 for factor in product.args)

    def _through(self, q: sp.Expr, u: sp.Symbol, meaning: sp.Expr) -> sp.Expr | None:
        found = self.guess(q, u)
        return None if found is None else evaluated(plug(found, {u: meaning}))

    def _shifted(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        """With the one linear form that stands under a power or a logarithm as the variable."""
        powers = [p.base for p in f.atoms(sp.Pow) if not (p.exp.is_Integer and 0 < p.exp < 8)]
        inner = {*powers, *(node.args[0] for node in f.atoms(sp.log))}
        lines = [g for g in in_order(inner) if g.has(x) and not g.diff(x).has(x)]
        roots = {sp.cancel(g.subs(x, 0) / g.diff(x)) for g in lines}
        if len(roots) != 1 or x in lines:
            return None
        line, u = lines[0], sp.Dummy("u", real=True)
        moved = replaced(f, {g: sp.cancel(g / line) * u for g in lines})
        moved = evaluated(plug(moved, {x: (u - line.subs(x, 0)) / line.diff(x)}))
        return self._through(moved / line.diff(x), u, line)

    def _algebraic(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        has_poles = any(p.exp.is_negative and p.base.is_Add and p.base.has(x) for p in f.atoms(sp.Pow))
        found = of_rational(f, x, self.facts) if has_poles else None
        return of_quadratic_root(f, x, self.facts) if found is None else found

    def _termwise(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        spread = f if f.is_Add else distributed(f, x)
        terms = by_core(spread if spread != f or f.is_Add else linearised(f, [x]), x)
        if list(terms) == [f]:
            return None
        total = sp.S.Zero
        for core, factor in terms.items():
            if (part := self.guess(core, x)) is None:
                return None
            total += factor * part
        return total

    def _substituted(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        for inner in _inner_functions(f, x):
            u = sp.Dummy("u", real=True)
            q = self._tidied(f / sp.factor_terms(inner.diff(x)), x)
            q = _in_terms_of(q, inner, u, x)
            if q.has(x, sp.I) or _difficulty(self._tidied(q, u), u) >= _difficulty(f, x):
                continue
            if (found := self._through(q, u, inner)) is not None:
                return found
        return None

    def _by_parts(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        g = factor_for_parts(f, x)
        if g is None:
            powers = [p for p in sp.Mul.make_args(f) if p != f and p.is_polynomial(x)]
            g = powers[0] if powers and not f.atoms(sp.exp, sp.sin, sp.cos) <= set(f.args) else None
        if g is None or (other := self.guess(f / g, x)) is None:
            return None
        if not is_progress(g, other, x):
            return None
        rest = self.guess(g.diff(x) * other, x)
        return None if rest is None else g * other - rest

    def _by_tangent(self, f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
        """For a rational function of sines and cosines: the tangent of the angle, or else of half of it."""
        names = {wave: sp.Dummy() for wave in f.atoms(sp.sin, sp.cos) if wave.has(x)}
        if (shape := f.xreplace(names)).has(x) or not shape.is_rational_function(*names.values()):
            return None
        if len(angles_in(f, x)) > 1 and not (f := sp.cancel(sp.expand_trig(f))).has(x):
            return f * x
        if len(angles := angles_in(f, x)) != 1 or (angle := angles[0]).diff(x).has(x):
            return None
        u, secant = sp.Dummy("u", real=True), sp.Dummy(positive=True)
        sine, cosine = sp.sin(angle), sp.cos(angle)
        q = f.xreplace({sine: u / secant, cosine: 1 / secant})
        if (q := sp.cancel(q)) == q.subs(secant, -secant):
            q = q.subs(secant, sp.sqrt(1 + u**2))
        else:
            q, angle = f.xreplace({sine: 2 * u / (1 + u**2), cosine: (1 - u**2) / (1 + u**2)}), angle / 2
        return self._through(in_factors(q / ((1 + u**2) * angle.diff(x))), u, sp.tan(angle))


def _difficulty(f: sp.Expr, x: sp.Symbol) -> tuple[int, int]:
    """What a substitution must lessen: the count of irrational parts and powers in them, then the size."""
    nodes = [node for node in sp.preorder_traversal(f) if node.has(x)]
    hard = [node for node in nodes if node.is_Function or (node.is_Pow and not node.exp.is_Integer)]
    inside = {part for node in hard for part in sp.preorder_traversal(node) if part.has(x)}
    return sum(part.is_Function or part.is_Pow for part in inside), len(nodes)


def _inner_functions(f: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """Candidates for a substitution, outermost first."""
    seen = {f}
    for node in sp.preorder_traversal(f):
        inner = node.as_independent(x, as_Add=False)[1] if node.has(x) else x
        if inner.is_Pow and inner.exp.is_Rational and inner.exp.q > 1:
            inner = inner.base ** sp.Rational(1, inner.exp.q)
        elif inner.is_Pow and inner.exp.is_negative and inner.base != x:
            continue
        if inner not in seen and not inner.is_Mul and inner.diff(x).has(x):
            seen.add(inner)
            yield inner


def _in_terms_of(q: sp.Expr, inner: sp.Expr, u: sp.Symbol, x: sp.Symbol) -> sp.Expr:
    if isinstance(inner, sp.sin | sp.cos):
        other = (sp.cos if isinstance(inner, sp.sin) else sp.sin)(inner.args[0])
        squares = {p: (1 - u**2) ** (p.exp / 2) for p in q.atoms(sp.Pow) if p.base == other and p.exp.is_even}
        return q.xreplace(squares).xreplace({inner: u})
    argument = inner.args[0]
    if inner.is_Add or argument.diff(x).has(x):
        return q.subs(inner, u)
    positive = sp.Dummy("u", positive=True)
    if isinstance(inner, sp.exp):
        value = sp.log(positive)
    elif isinstance(inner, sp.log):
        value = sp.exp(positive)
    elif inner.is_Pow and not inner.exp.has(x):
        value = positive ** (1 / inner.exp)
    else:
        return q.subs(inner, u)
    q = q.subs(x, (value - argument.subs(x, 0)) / argument.diff(x))
    q = q.replace(sp.exp, lambda z: sp.exp(sp.expand(z)))
    return q.xreplace({positive: u})
