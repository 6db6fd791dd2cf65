"""A name before a bracket: a special function, an unknown one, an opaque term, or just a product."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from derive.model.functions import NormalCDF, NormalPDF
from derive.model.variables import Variable
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.names import Name, indexed, is_bracket, is_variable, name_of, named_value
from derive.reading.meaning.scope import Cursor, Scope
from derive.reading.meaning.scripts import with_scripts
from derive.reading.syntax.layout import Listing, Piece, listing_of, lone, sides_in, spell

BigO, LittleO = sp.Function("O", real=True), sp.Function("o", real=True)

# By the letter, whether it has a subscript, and the number of arguments. A subscript comes first.
_SPECIAL: dict[tuple[str, bool, int], Callable[..., sp.Expr]] = {
    ("Gamma", False, 1): sp.gamma,
    ("Gamma", False, 2): sp.uppergamma,
    ("gamma", False, 2): sp.lowergamma,
    ("B", False, 2): sp.beta,
    ("B", False, 3): lambda x, a, b, **_: sp.betainc(a, b, 0, x),
    ("B", True, 2): lambda x, a, b, **_: sp.betainc(a, b, 0, x),
    ("Phi", False, 1): NormalCDF,
    ("phi", False, 1): NormalPDF,
    ("varphi", False, 1): NormalPDF,
    ("psi", False, 1): lambda x, **options: sp.polygamma(0, x, **options),
    ("psi", True, 1): sp.polygamma,
    ("zeta", False, 1): sp.zeta,
    ("zeta", False, 2): sp.zeta,
    ("O", False, 1): BigO,
    ("O_cal", False, 1): BigO,
    ("o", False, 1): LittleO,
}
# Documents use these letters for so much else that they are taken for unknown functions there.
_RARER: dict[tuple[str, bool, int], Callable[..., sp.Expr]] = {
    ("W", False, 1): sp.LambertW,
    ("E", True, 1): sp.expint,
    ("I", True, 1): sp.besseli,
    ("J", True, 1): sp.besselj,
    ("K", True, 1): sp.besselk,
}
_GENERIC = {"f", "g", "h"}
_USUALLY_FUNCTIONS = {*_GENERIC, "F", "G", "H", "Psi", "Phi", "Gamma", "Theta", "Omega"}
_ALWAYS_FUNCTIONS = {"f", "F", "Phi"}
_OF_RANDOM_VARIABLES = {
    "E",
    "E_bb",
    "P",
    "P_bb",
    "Pr",
    "Prob",
    "V",
    "V_bb",
    "Var",
    "var",
    "Cov",
    "cov",
    "Corr",
}
_INDICATORS = {
    r"\mathbb{1}",
    r"\boldsymbol{1}",
    r"\mathbb{I}",
    r"\boldsymbol{I}",
    "I",
    r"\mathrm{I}",
    "1",
    r"\chi",
}


def read_indicator(cursor: Cursor, scope: Scope) -> sp.Expr | None:
    """1_{x > 0}, 1{x > 0}, I(x > 0) or 1_{[a, b]}(x), if one starts here."""
    head, bracket = cursor.peek(), cursor.peek(1)
    if head.kind not in ("LETTER", "NUMBER", "ACCENT") or spell(listing_of(head.bare)) not in _INDICATORS:
        return None
    below = head.script("_")
    inner = lone(below)
    event = inner.parts[0] if inner is not None and is_bracket(inner) else below
    if event and _has_relation(event):
        cursor.take()
        return with_scripts(nodes.indicator(scope.condition(event)), head.without("_").scripts, scope)
    if not is_bracket(bracket):
        return None
    if inner is not None and is_bracket(inner) and lone(bracket.parts[0]) is not None:
        clause = bracket.parts[0][0]
        event = (replace(clause, sides=(clause.sides[0], (inner,)), relations=(r"\in",)),)
    elif not head.scripts and _has_relation(bracket.parts[0]):
        event = bracket.parts[0]
    else:
        return None
    cursor.index += 2
    return with_scripts(nodes.indicator(scope.condition(event)), bracket.scripts, scope)


def _has_relation(listing: Listing) -> bool:
    return any(clause.relations or clause.sides[0][-1].kind == "PROPERTY" for clause in listing)


def read_named(name: Name, cursor: Cursor, scope: Scope) -> sp.Expr:
    """The factor that starts with the name, which the cursor has just passed."""
    bracket = cursor.peek()
    if is_bracket(bracket) and (value := _call(name, bracket, scope)) is not None:
        cursor.take()
        return with_scripts(value, bracket.scripts, scope)
    order = _order(name)
    if order is None:
        return with_scripts(named_value(name, scope), name.rest, scope)
    if name.stem == "H" and name.subscript and not scope.notation.opaque:
        index = scope.value(name.subscript)
        scope.count(index)
        return with_scripts(nodes.call(sp.harmonic, index, scope.value(order)), name.rest[1:], scope)
    if not scope.notation.opaque:
        raise AmbiguousError(
            "drop the brackets for a power, or use a subscript for a label", order[0].position
        )
    return with_scripts(
        _opaque((replace(name.piece, scripts=(*name.piece.scripts, name.rest[0])),), scope),
        name.rest[1:],
        scope,
    )


def _order(name: Name) -> Listing | None:
    """The n of a superscript (n), where the brackets would be needless in a power."""
    above = lone(name.rest[0].body) if name.rest else None
    if above is None or above.text != "(" or above.scripts:
        return None
    return (
        above.parts[0] if lone(above.parts[0]) is not None or name.stem in ("psi", "H", *_GENERIC) else None
    )


def _call(name: Name, bracket: Piece, scope: Scope) -> sp.Expr | None:
    content, opaque = bracket.parts[0], scope.notation.opaque
    listed = len(content) > 1 or _has_relation(content)
    letter = name_of(name.piece.bare)
    stem = letter.text.removesuffix("_rm") if letter else ""
    if stem not in scope.notation.functions and name.text not in scope.notation.functions:
        if not listed and is_variable(name, scope):
            return None
        if (known := _special(stem, name, bracket, scope)) is not None:
            return known
        if opaque and _is_operator(stem, name, bracket, scope):
            return _spelled_call(name, bracket, scope)
        if bracket.text == "[" and len(content) == 1 and _has_relation(content):
            return None
        if not listed and not _applies(stem, name, bracket, scope):
            return None
        if not opaque and stem not in _GENERIC:
            hint = "" if listed else rf"; for a product write {name.latex} \cdot (…)"
            raise ReadError(f"{name.latex} is not a function that is known here{hint}", name.piece.position)
    try:
        return _unknown(name, bracket, scope)
    except ReadError:
        if not opaque:
            raise
        return _spelled_call(name, bracket, scope)


def _special(stem: str, name: Name, bracket: Piece, scope: Scope) -> sp.Expr | None:
    content, opaque = bracket.parts[0], scope.notation.opaque
    key = (stem, name.subscript is not None, len(content))
    function = _SPECIAL.get(key) or (None if opaque else _RARER.get(key))
    if function is None or _has_relation(content) or any(clause.lead == r"\mid" for clause in content):
        return None
    if len(content) == 1 and name.text in scope.facts.alone:
        return None
    if opaque and stem != "Gamma" and not scope.choices.prefer(True, ("special", stem), bracket.position):
        return None
    if key in _RARER and not name.latex.startswith(r"\mathrm") and name.text not in scope.facts.applied:
        remedy = rf"write \mathrm{{{stem}}} for the function, or {name.latex} \cdot (…) for a product"
        if not scope.choices.prefer(True, ("special", stem), bracket.position, remedy):
            return None
    arguments = [scope.value(name.subscript)] if name.subscript else []
    arguments += [scope.value((clause,)) for clause in content]
    primes, order = sum(script.mark == "'" for script in name.piece.scripts), _order(name)
    if stem == "psi" and not name.subscript and (primes or order):
        value = nodes.call(sp.polygamma, scope.value(order) if order else sp.Integer(primes), *arguments)
    elif primes or order:
        times = scope.value(order) if order else sp.Integer(primes)
        value = _derivative(lambda x: nodes.call(function, *arguments[:-1], x), arguments[-1], times)
    else:
        value = nodes.call(function, *arguments)
    rest = name.rest[1:] if order else name.rest
    if rest and spell(rest[0].body) == "-1":
        return _inverse(stem, name, arguments[0], scope)
    return with_scripts(value, rest, scope)


def _inverse(stem: str, name: Name, argument: sp.Expr, scope: Scope) -> sp.Expr:
    if stem == "Phi":
        doubled = nodes.add(nodes.multiply(sp.Integer(2), argument), sp.S.NegativeOne)
        return nodes.multiply(nodes.power(sp.Integer(2), sp.S.Half), nodes.call(sp.erfinv, doubled))
    raise ReadError(
        f"{name.latex}^{{-1}} may be an inverse or a reciprocal; write it out", name.piece.position
    )


def _derivative(function: Callable[[sp.Expr], sp.Expr], point: sp.Expr, times: sp.Expr) -> sp.Expr:
    if point.is_Symbol and not point.is_integer and point not in function(sp.S.One).free_symbols:
        return nodes.derivative(function(point), (point, times))
    taken = {symbol.name for symbol in function(point).free_symbols}
    slot = Variable(
        next(name for name in (f"t_{count}" for count in range(len(taken) + 1)) if name not in taken)
    )
    return nodes.at_point(nodes.derivative(function(slot), (slot, times)), slot, point)


def _is_operator(stem: str, name: Name, bracket: Piece, scope: Scope) -> bool:
    """Whether the bracket holds an event or a random variable, and so has no value of its own."""
    if _has_relation(bracket.parts[0]):
        return True
    return stem in _OF_RANDOM_VARIABLES and (name.latex != stem or name.text not in scope.facts.alone)


def _applies(stem: str, name: Name, bracket: Piece, scope: Scope) -> bool:
    """Whether this is like f(1 − u), and not like c(1 − u)."""
    facts, opaque = scope.facts, scope.notation.opaque
    if name.piece.kind == "WORD":
        return name.text not in facts.alone and not bracket.spaced
    if opaque and name.latex.startswith(r"\mathrm") and name.text not in (*facts.alone, "e_rm"):
        return True
    if name.text in ("e", "e_rm") or bracket.text != "(":
        return not opaque and stem in ("E", "E_bb") and name.text not in facts.alone
    if name.text in facts.alone and not (opaque and name.text in facts.applied):
        return False
    inverse = bool(name.rest) and spell(name.rest[0].body) == "-1" and lone(bracket.parts[0]) is not None
    usual = name.text in facts.applied or inverse or (stem in _USUALLY_FUNCTIONS and not bracket.spaced)
    if not usual and (name.rest or bracket.spaced or name.text == "pi"):
        return False
    if usual and name.text in facts.applied and name.text not in facts.alone and stem in _ALWAYS_FUNCTIONS:
        return True
    as_often_a_step = usual and name.text == "h" and name.text not in facts.applied
    remedy = r"write h \cdot (…) for a product, or f for a function" if as_often_a_step else None
    return scope.choices.prefer(usual, ("applies", name.text), bracket.position, remedy)


def _unknown(name: Name, bracket: Piece, scope: Scope) -> sp.Expr:
    content = bracket.parts[0]
    primes = sum(script.mark == "'" for script in name.piece.scripts) if len(content) == 1 else 0
    head, indices = indexed(Name(name.piece.without("'"), ()) if primes else name, scope)
    order, rest = _order(name) if len(content) == 1 else None, name.rest
    if order:
        rest = rest[1:]
    elif rest and spell(rest[0].body) == "-1":
        head, rest = head + "^{-1}", rest[1:]
    slots = ""
    for number, clause in enumerate(content, start=len(indices) + 1):
        slots += {"": "", ";": "; ", r"\mid": r" \mid "}.get(clause.lead, ", ") + f"#{number}"
    *others, last = *indices, *(scope.value((clause,)) for clause in content)

    def function(argument: sp.Expr) -> sp.Expr:
        return nodes.unknown(f"{head}({slots})", *others, argument)

    times = scope.value(order) if order else sp.Integer(primes)
    return with_scripts(_derivative(function, last, times) if times != 0 else function(last), rest, scope)


def _spelled_call(name: Name, bracket: Piece, scope: Scope) -> sp.Expr:
    """E(X), \\mathbb{E}[X] and E{X} are one term, and so are P(A) and \\Pr[A]."""
    head = replace(name.piece, scripts=name.piece.scripts + name.rest)
    opening, closing = "()"
    if head.text in ("E", r"\mathrm{E}", r"\mathbb{E}"):
        head, opening, closing = replace(head, text=r"\mathrm{E}"), "[", "]"
    elif head.text in ("P", r"\mathrm{P}", r"\mathbb{P}", "Prob"):
        head = replace(head, kind="WORD", text="Pr")
    return _opaque((head, replace(bracket.bare, text=opening, close=closing)), scope)


def _opaque(pieces: tuple[Piece, ...], scope: Scope) -> sp.Expr:
    """A term known only by its spelling. It is a function of the bound variables in it."""
    listing = listing_of(*pieces)
    letters = [piece.text for side in sides_in(listing) for piece in side if piece.kind == "LETTER"]
    bound = [letter for letter in dict.fromkeys(letters) if letter.lstrip("\\") in scope.bound]
    latex = spell(listing, {letter: f"#{number}" for number, letter in enumerate(bound, start=1)})
    if not bound:
        return Variable(latex, latex)
    return nodes.unknown(latex, *(scope.bound[letter.lstrip("\\")] for letter in bound))


def opaque_term(piece: Piece, scope: Scope) -> sp.Expr:
    """Such as a mean in angle brackets, or a bar over a product."""
    return with_scripts(_opaque((piece.without("^", "!"),), scope), piece.without("_", "'").scripts, scope)
