"""Integrals, derivatives and evaluation bars."""

from dataclasses import dataclass, replace

import sympy as sp

from derive.model.variables import Variable
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.names import is_bracket, mentions, name_of, variable, variable_in
from derive.reading.meaning.operators import loose_end, term_end
from derive.reading.meaning.scope import Cursor, Scope
from derive.reading.syntax.layout import Listing, Piece, Side, listing_of, lone, side_of, spell

# Each evaluation doubles the size of what is inside it.
MAX_EVALUATIONS = 3
_D = ("d", r"\mathrm{d}")
_ENDS = ("min", "max")
_USUALLY_INTEGRATED = ("s", "t", "u", "v", "w", "x", "y", "z")


def _is_differential(side: Side, index: int) -> bool:
    if side[index].text not in _D or side[index].scripts or index + 1 == len(side):
        return False
    after, name = side[index + 1], name_of(side[index + 1])
    if name is None or name.rest or after.kind == "WORD" or after.text in _D:
        return False
    return side[index].text != "d" or not after.spaced


def _one(position: int) -> Piece:
    return Piece("NUMBER", "1", position)


@dataclass(frozen=True)
class _Differential:
    """Where dx stands in a side, and what stays in its place: the 1/x of dx/x."""

    start: int
    end: int
    variable: Piece
    remains: Side = ()


def _is_informal_differential(side: Side, index: int) -> bool:
    """The d(2u + c) of a substitution. An italic d counts only where the bracket ends the term."""
    if side[index].text not in _D or side[index].scripts or index + 1 == len(side):
        return False
    is_last = index + 2 == len(side) or side[index + 2].text in ("+", "-")
    return (
        is_bracket(side[index + 1]) and not side[index + 1].scripts and (is_last or side[index].text != "d")
    )


def _differential_at(side: Side, index: int, informal: bool) -> _Differential | None:
    piece = side[index]
    if _is_differential(side, index) or (informal and _is_informal_differential(side, index)):
        return _Differential(index, index + 2, side[index + 1])
    if piece.text != r"\frac" or piece.scripts or is_derivative(piece):
        return None
    top = piece.parts[0][0].sides[0]
    if len(top) < 2 or not _is_differential(top, len(top) - 2) or any(p.text == r"\int" for p in top):
        return None
    fraction = replace(piece, parts=(listing_of(*top[:-2] or (_one(piece.position),)), piece.parts[1]))
    return _Differential(index, index + 1, top[-1], (fraction,))


def _with_differentials_out(side: Side) -> Side:
    """A fraction with dx dy on top becomes one with them after it."""
    for index, piece in enumerate(side):
        top = piece.parts[0][0].sides[0] if piece.text == r"\frac" and not piece.scripts else ()
        start = len(top)
        while start >= 2 and _is_differential(top, start - 2):
            start -= 2
        if len(top) - start > 2 and not is_derivative(piece) and all(p.text != r"\int" for p in top):
            rest = listing_of(*top[:start] or (_one(piece.position),))
            return (
                *side[:index],
                replace(piece, parts=(rest, piece.parts[1])),
                *top[start:],
                *side[index + 1 :],
            )
    return side


def _without_braces(side: Side) -> Side:
    """Word processors put braces round an integrand and its dx."""
    if not side or side[0].kind != "GROUP" or side[0].scripts or len(side[0].parts[0]) > 1:
        return side
    inner, *others = side[0].parts[0][0].sides
    has_differential = len(inner) > 1 and _is_differential(inner, len(inner) - 2)
    return (*inner, *side[1:]) if has_differential and not others else side


def _own_differential(head: Piece, cursor: Cursor, informal: bool) -> _Differential:
    side, index, inner = cursor.side, cursor.index, 0
    while index < len(side):
        inner += side[index].text == r"\int"
        found = _differential_at(side, index, informal)
        if found is not None and not inner:
            return found
        inner -= found is not None
        index = found.end if found else index + 1
    raise ReadError("this integral has no differential, such as dx", head.position)


def read_integral(cursor: Cursor, scope: Scope) -> sp.Expr:
    head = cursor.take()
    rest = _with_differentials_out(_without_braces(cursor.side[cursor.index :]))
    cursor.side = (*cursor.side[: cursor.index], *rest)
    found = _own_differential(head, cursor, scope.notation.opaque)
    if is_bracket(found.variable):
        return _against_expression(head, cursor, found, scope)
    bound = variable_in((found.variable,))
    low, high = _limits(head, bound, scope)
    scope.facts.integrated.add(bound.name)
    body = (*cursor.take_until(found.start), *found.remains)
    cursor.index = found.end
    following = cursor.peek()
    if following.text == "(" and not following.spaced and lone(following.parts[0]) is not None:
        raise ReadError("an integral against a function, as with dF(x), is not read", found.variable.position)
    end = found.end if following.text in ("+", "-") else term_end(cursor.side, found.end)
    rest = cursor.side[found.end : end]
    if any(_is_differential(rest, index) for index in range(len(rest))) and all(
        p.text != r"\int" for p in rest
    ):
        raise ReadError("there are more differentials than integrals", rest[0].position)
    if (not body or found.remains or following.text == "/") and mentions(rest, bound.name):
        body = (
            *(body or ((_one(head.position),) if following.kind == "INFIX" else ())),
            *cursor.take_until(end),
        )
    if body and body[-1].text == r"\cdot":
        body = body[:-1]
    integrand = scope.binding(bound).expression(body) if body else sp.S.One
    return nodes.over_range(sp.Integral, integrand, bound, low, high)


def _against_expression(head: Piece, cursor: Cursor, found: _Differential, scope: Scope) -> sp.Expr:
    """∫ f(u) d(g(u)) is ∫ f(u) g′(u) du, and its limits are those of u."""
    body = cursor.take_until(found.start)
    cursor.index = found.end
    inner = found.variable.parts[0]
    symbols = sorted(scope.value(inner).free_symbols, key=lambda symbol: symbol.name)
    shared = [symbol for symbol in symbols if mentions(body, symbol.name)] or symbols
    usual = [symbol for symbol in shared if symbol.name in _USUALLY_INTEGRATED]
    if len(usual or shared) != 1:
        raise ReadError("the variable of this differential is not clear", found.variable.position)
    bound = (usual or shared)[0]
    scope.facts.integrated.add(bound.name)
    inside = scope.binding(bound)
    body = body[:-1] if body and body[-1].text == r"\cdot" else body
    factors = [inside.expression(body)] if body else []
    integrand = nodes.multiply(*factors, nodes.derivative(inside.value(inner), (bound, sp.S.One)))
    return nodes.over_range(sp.Integral, integrand, bound, *_limits(head, bound, scope))


def _infinite_or(end: sp.Expr) -> sp.Expr:
    """A limit such as (−∞ − μ)/σ is −∞, the scale being positive."""
    if not end.args or not end.has(sp.oo, -sp.oo):
        return end
    far = {sp.oo: sp.Integer(10**9), -sp.oo: sp.Integer(-(10**9))}
    value = nodes.rational_value(end, {**dict.fromkeys(end.free_symbols, sp.S.One), **far})
    return end if value is None or abs(value) < 10**6 else sp.oo if value > 0 else -sp.oo


def _limits(head: Piece, bound: Variable, scope: Scope) -> tuple[sp.Expr, sp.Expr]:
    below, above = head.script("_"), head.script("^")
    if not head.scripts and scope.notation.opaque:
        low, high = (Variable(f"{bound.name}_{end}", rf"{{{sp.latex(bound)}}}_{{\{end}}}") for end in _ENDS)
        return low, high
    if below and len(head.scripts) == 1 and spell(below) == r"\mathbb{R}":
        return -sp.oo, sp.oo
    region = lone(below) if len(head.scripts) == 1 and scope.notation.opaque else None
    if region is not None and (name := name_of(region)) is not None:
        low, high = (Variable(f"{name.text}_{end}", rf"{name.latex}_{{\{end}}}") for end in _ENDS)
        return low, high
    if not below or not above or len(head.scripts) > 2:
        raise ReadError(r"an integral needs both limits, as in \int_0^1", head.position)
    for named in (_end(below)[0], _end(above)[0]):
        if named and variable_in(named).name != bound.name:
            raise ReadError(
                "these limits are those of another variable than the differential", named[0].position
            )
    low, high = scope.expression(_end(below)[1]), scope.expression(_end(above)[1])
    return (_infinite_or(low), _infinite_or(high)) if scope.notation.opaque else (low, high)


def _end(listing: Listing) -> tuple[Side | None, Side]:
    """The variable, if it is named as in x = 0, and the value."""
    if len(listing) == 1 and listing[0].relations == ("=",):
        return listing[0].sides[0], listing[0].sides[1]
    return None, side_of(listing)


def is_derivative(piece: Piece) -> bool:
    if piece.text != r"\frac":
        return False
    top, bottom = (part[0].sides[0] for part in piece.parts)
    signs = (*_D, r"\partial")
    if top[0].text not in signs or bottom[0].text not in signs or len(bottom) < 2 or bottom[0].scripts:
        return False
    return not top[0].script("_") and all(p.text in signs or name_of(p) is not None for p in bottom)


def read_derivative(cursor: Cursor, scope: Scope) -> sp.Expr:
    head = cursor.take()
    (sign, *operand), bottom = side_of(head.parts[0]), side_of(head.parts[1])
    in_a_square = (
        scope.notation.opaque
        and not sign.scripts
        and len(bottom) == 2
        and spell(bottom[1].script("^") or ()) == "2"
    )
    orders = _orders(sign, (bottom[0], bottom[1].without("^")) if in_a_square else bottom, scope)
    if head.scripts:
        raise ReadError("put a derivative in brackets before giving it a script", head.position)
    if (
        len(operand) == 1
        and (name := name_of(operand[0]))
        and not name.rest
        and name.text != orders[0][0].name
    ):
        if not scope.notation.opaque:
            raise ReadError(f"how {name.latex} depends on {orders[0][0]} is not known", operand[0].position)
        latex = spell(listing_of(head))
        return nodes.unknown(rf"\left.{latex}\right|_{{#1}}", orders[0][0])
    body = tuple(operand) or _operand(head, cursor, orders[0][0].name, scope)
    if not body:
        raise ReadError("this derivative has nothing to act on", head.position)
    value = nodes.derivative(scope.expression(body), *reversed(orders))
    # Statisticians differentiate in σ², which by the chain rule is d/dσ over 2σ.
    return nodes.divide(value, nodes.multiply(sp.Integer(2), orders[0][0])) if in_a_square else value


def _orders(sign: Piece, bottom: Side, scope: Scope) -> list[tuple[sp.Symbol, sp.Expr]]:
    orders = []
    for d, letter in zip(bottom[::2], bottom[1::2], strict=False):
        name = name_of(letter)
        if (
            len(bottom) % 2
            or name is None
            or d.text not in (*_D, r"\partial")
            or any(s.mark != "^" for s in name.rest)
        ):
            raise ReadError("the variable of this derivative cannot be read", d.position)
        times = scope.value(name.rest[0].body) if name.rest else sp.S.One
        scope.count(times)
        orders.append((scope.bound.get(name.text) or variable(name, scope.is_whole(name.text)), times))
    above = sign.script("^")
    stated, counts = scope.value(above) if above else sp.S.One, [times for _, times in orders]
    if stated != (sum(counts) if all(times.is_Integer for times in counts) else nodes.add(*counts)):
        raise ReadError("the orders above and below in this derivative differ", sign.position)
    return orders


def _operand(head: Piece, cursor: Cursor, name: str, scope: Scope) -> Side:
    side, start = cursor.side, cursor.index
    end = term_end(side, start)
    if start == end:
        raise ReadError("this derivative has nothing to act on", head.position)
    for index in range(start + 1, end):
        if is_derivative(side[index]) and not is_derivative(side[index - 1]):
            end = index - (side[index - 1].kind == "INFIX")
            break
    first = side[start]
    dot = next((index for index in range(start + 1, end) if side[index].text == r"\cdot"), end)
    cut = start + 1 if is_bracket(first) and not first.scripts else dot
    if cut < end and mentions(side[start:cut], name) and mentions(side[cut:end], name):
        remedy = None if first.text == "[" else "put square brackets round what is differentiated"
        if scope.choices.prefer(first.text == "[", ("operand", head.position), side[cut].position, remedy):
            end = cut
    elif not is_bracket(first) and end == term_end(side, start) and not any(map(is_derivative, side[end:])):
        end = loose_end(head, side, end, scope)
    return cursor.take_until(end)


def is_evaluation(piece: Piece) -> bool:
    """Whether the scripts of a bracket are the ends of an evaluation, as in [F]_a^b."""
    below = piece.script("_")
    if below is None or spell(below) == "+":
        return piece.text == "."
    # Only round brackets can hold a rising factorial, and then they hold no more than a sum.
    is_elaborate = any(inner.parts or inner.scripts for inner in piece.parts[0][0].sides[0])
    has_ends = piece.script("^") is not None and (
        piece.text in ("[", r"\{") or (piece.text == "(" and is_elaborate)
    )
    return piece.text == "." or bool(below[0].relations) or has_ends


def evaluate(body: Side, bar: Piece, scope: Scope) -> sp.Expr:
    below, above = bar.script("_"), bar.script("^")
    if below is None or any(script.mark not in "^_" for script in bar.scripts):
        raise ReadError("an evaluation needs its point below, as in |_{x=0}", bar.position)
    if scope.evaluations == MAX_EVALUATIONS:
        raise ReadError(f"evaluations are nested more than {MAX_EVALUATIONS} deep", bar.position)
    scope = replace(scope, evaluations=scope.evaluations + 1)
    named, low = _end(below)
    ends = [scope.expression(low), *([scope.expression(_end(above)[1])] if above else [])]
    bound = variable_in(named) if named else _evaluated_variable(scope.expression(body), ends, bar, scope)
    expr = scope.binding(bound).expression(body)
    if above and scope.notation.opaque and not mentions(body, bound.name):
        raise ReadError(f"what is evaluated does not show how it depends on {bound}", bar.position)
    if not above:
        return _value_at(expr, bound, ends[0], None)
    start, stop = (nodes.rational_value(end) for end in ends)
    sides = "+-" if start is None or stop is None or start <= stop else "-+"
    return nodes.add(
        _value_at(expr, bound, ends[1], sides[1]), nodes.negate(_value_at(expr, bound, ends[0], sides[0]))
    )


def _evaluated_variable(expr: sp.Expr, ends: list[sp.Expr], bar: Piece, scope: Scope) -> sp.Symbol:
    free = sorted(expr.free_symbols, key=str)
    unused = [symbol for symbol in free if not any(symbol in end.free_symbols for end in ends)]
    integrated = [symbol for symbol in free if symbol.name in scope.facts.integrated]
    usual = [symbol for symbol in unused if symbol.name == "x"]
    likely = [symbol for symbol in unused if symbol.name in _USUALLY_INTEGRATED and scope.notation.opaque]
    for candidates in (free, integrated, unused, usual, likely):
        if len(candidates) == 1:
            return candidates[0]
    raise AmbiguousError(
        "name the variable, as in _{x=a}^b", bar.position, [f"in {symbol}" for symbol in free]
    )


def _value_at(expr: sp.Expr, bound: sp.Symbol, point: sp.Expr, side: str | None) -> sp.Expr:
    """The value at an end. Where there is plainly none, as for x ln x at 0, authors mean the limit."""
    poles = [node.args[0] for node in sp.preorder_traversal(expr) if _may_be_singular(node)]
    singular = side is not None and any(nodes.rational_value(pole, {bound: point}) == 0 for pole in poles)
    if singular or point in (sp.oo, -sp.oo):
        return nodes.limit(expr, bound, point, side or "+-")
    return nodes.at_point(expr, bound, point)


def _may_be_singular(node: sp.Basic) -> bool:
    return isinstance(node, sp.log) or bool(node.is_Pow and node.exp.is_Rational and node.exp < 0)
