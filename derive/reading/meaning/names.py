"""Letters, with their accents and scripts, as variables, constants and terms of sequences."""

import itertools
import re
from dataclasses import dataclass, replace

import sympy as sp

from derive.model.variables import Variable
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.scope import Facts, Scope
from derive.reading.syntax.layout import Listing, Piece, Script, Side, listing_of, lone, sides_in, spell
from derive.writing.symbols import name_latex

_CONSTANTS = {r"\mathrm{e}": sp.E, r"\gamma_{\mathrm{E}}": sp.EulerGamma, r"\gamma_E": sp.EulerGamma}
_CONSTANTS |= {r"\mathrm{Catalan}": sp.Catalan}
_USUALLY_CONSTANTS = {"e": sp.E, "pi": sp.pi}
_FAMOUS = {"B": "Bernoulli numbers", "C": "Catalan numbers", "F": "Fibonacci numbers"}
_STARS = {r"\cdot": "star", r"\star": "star"}


@dataclass(frozen=True)
class Name:
    """A letter with the scripts that belong to its name. `rest` are the others, such as a power."""

    piece: Piece
    rest: tuple[Script, ...]

    @property
    def latex(self) -> str:
        return spell(listing_of(self.piece)).replace(r"^{\cdot}", "^*")

    @property
    def text(self) -> str:
        """Such as "lambda", "sigma_1" or "beta_hat_0"."""
        return _plain(self.piece)

    @property
    def stem(self) -> str:
        return _plain(self.piece.without("_"))

    @property
    def subscript(self) -> Listing | None:
        return self.piece.script("_")


def name_of(piece: Piece) -> Name | None:
    """The name in a piece that is a letter or word, perhaps under an accent or in braces."""
    inner = lone(piece.parts[0]) if piece.kind in ("GROUP", "ACCENT") else None
    if inner is not None and (found := name_of(inner)) is not None and not found.rest:
        if inner.script("_") and piece.script("_"):
            return None
        core = found.piece
        if piece.kind == "ACCENT":
            core = replace(piece, parts=(listing_of(core.bare),), scripts=core.scripts)
        piece = replace(core, scripts=core.scripts + piece.scripts)
    elif piece.kind not in ("LETTER", "WORD"):
        return None
    own: list[Script] = []
    rest: list[Script] = []
    for script in piece.scripts:
        closed = any(earlier.mark != "^" for earlier in rest)
        (own if _is_label(script) and not closed else rest).append(script)
    return Name(
        replace(piece, scripts=tuple(sorted(own, key=lambda script: "'_^".index(script.mark)))), tuple(rest)
    )


def _is_label(script: Script) -> bool:
    only = lone(script.body)
    if script.mark == "_":
        return only is None or only.text not in ("+", "-")
    return script.mark == "'" or (script.mark == "^" and only is not None and only.text in _STARS)


def _plain(piece: Piece) -> str:
    if piece.kind == "ACCENT":
        text = f"{_plain(piece.parts[0][0].sides[0][0])}_{piece.text[1:].replace('boldsymbol', 'bold')}"
    else:
        text = re.sub(r"\\math(\w+)\{(\w)\}", r"\2_\1", piece.text).lstrip("\\")
    for script in piece.scripts:
        label = re.sub(r"\\mathrm|\\operatorname|[\\{} ]", "", spell(script.body))
        text += "_" + {"'": "prime", "^": "star"}.get(script.mark, label)
    return text


def variable(name: Name, integer: bool) -> Variable:
    """Names that differ only in the font of a subscript are one variable."""
    text = name.text
    plain = re.fullmatch(r"[A-Za-z]+(_[A-Za-z0-9]+)?", text) and name.piece.kind != "ACCENT"
    usual = plain and re.sub(r"\\mathrm|[{} ]", "", name_latex(text)) == re.sub(
        r"\\mathrm|[{} ]", "", name.latex
    )
    return Variable(text, None if usual else name.latex, integer)


def variable_in(side: Side, integer: bool = False) -> Variable:
    """The variable that an operator binds."""
    name = name_of(side[0])
    if name is None or name.rest or len(side) > 1:
        raise ReadError("a single variable is expected here", side[0].position)
    return variable(name, integer)


def is_variable(name: Name, scope: Scope) -> bool:
    """Whether something says that the name is a variable, and not a constant or function."""
    return (
        name.text in scope.bound or name.text in scope.facts.declared or name.text in scope.notation.variables
    )


def named_value(name: Name, scope: Scope) -> sp.Expr:
    if name.text in scope.bound:
        return scope.bound[name.text]
    if name.latex in _CONSTANTS:
        return _CONSTANTS[name.latex]
    if not is_variable(name, scope):
        if name.text in _USUALLY_CONSTANTS:
            return _USUALLY_CONSTANTS[name.text]
        if name.text == "gamma" and scope.facts.euler_gamma:
            return sp.EulerGamma
        if name.subscript and (special := _subscripted(name, name.subscript, scope)) is not None:
            return special
    if name.latex in (r"\mathrm{i}", r"\mathrm{d}") or name.latex.startswith(r"\mathbb"):
        raise ReadError(f"{name.latex} is not a real number", name.piece.position)
    return variable(name, scope.is_whole(name.text))


def _subscripted(name: Name, subscript: Listing, scope: Scope) -> sp.Expr | None:
    if name.stem == "H" and not scope.notation.opaque and "H" not in scope.notation.sequences:
        index = scope.value(subscript)
        scope.count(index)
        return nodes.call(sp.harmonic, index)
    template, indices = indexed(name, scope)
    counted = indices or any(scope.is_whole(piece.text) for side in sides_in(subscript) for piece in side)
    if (
        counted
        and name.stem in _FAMOUS
        and not scope.notation.opaque
        and name.stem not in scope.notation.sequences
    ):
        remedy = f"{_FAMOUS[name.stem]} are not read, and any sequence at all needs another letter"
        raise AmbiguousError(remedy, name.piece.position, [_FAMOUS[name.stem], "any sequence"])
    if name.stem == "delta" and len(indices) == 2 and not scope.notation.opaque:
        return nodes.call(sp.KroneckerDelta, *indices)
    if name.stem == "delta" and len(subscript) == 2 and not scope.notation.opaque:
        return nodes.call(sp.KroneckerDelta, *(scope.value((clause,)) for clause in subscript))
    return nodes.unknown(template, *indices) if indices else None


def indexed(name: Name, scope: Scope) -> tuple[str, list[sp.Expr]]:
    """The name as LaTeX with a slot for each index, and the indices. A subscript that is a label has none."""
    if not name.subscript:
        return name.latex, []
    pieces = [piece for side in sides_in(name.subscript) for piece in side]
    if _varies(name, pieces, scope):
        scope.facts.sequences.add(name.stem)
    elif any(piece.kind == "WORD" for piece in pieces):
        return name.latex, []
    if name.stem not in scope.facts.sequences and name.stem not in scope.notation.sequences:
        return name.latex, []
    slots: list[str] = []
    indices: list[sp.Expr] = []
    for side in _indices(name, name.subscript, scope):
        if len(side) == 1 and side[0].text in (r"\cdot", r"\bullet"):
            slots.append(r"\bullet")
        else:
            indices.append(scope.expression(side))
            slots.append(f"#{len(indices)}")
    stem = Name(name.piece.without("_"), ()).latex
    return f"{stem}_{{{','.join(slots)}}}", indices


def _varies(name: Name, subscript: list[Piece], scope: Scope) -> bool:
    """Whether a subscript is an index. Under an integral in x, the x of σ_x may be only a label."""
    letters = [inner.text for piece in subscript if (inner := name_of(piece)) is not None]
    bound = [scope.bound[letter] for letter in letters if letter in scope.bound]
    if bound and not any(index.is_integer for index in bound):
        remedy = "use another letter for a label, or f(x) for a function"
        usual = bound[0].name not in ("x", "y", "z")
        return scope.choices.prefer(usual, ("index", name.stem), name.piece.position, remedy)
    return bool(bound) or (not scope.notation.opaque and any(p.text in ("+", "-") for p in subscript[1:]))


def _indices(name: Name, subscript: Listing, scope: Scope) -> list[Side]:
    """The indices of y_{i,j+1}, y_{ij} or y_{1j}. In x_{2k} there is one, though a document may mean two."""
    if any(clause.relations for clause in subscript):
        raise ReadError("an index is expected here, not a relation", subscript[0].position)
    sides = [clause.sides[0] for clause in subscript]
    first = sides[0]
    simple = all(piece.kind in ("LETTER", "NUMBER") or piece.text == r"\bullet" for piece in first)
    if len(sides) > 1 or len(first) == 1 or not simple:
        return sides
    apart = first[0].kind != "NUMBER" or first[0].text in ("0", "1")
    if not apart and scope.notation.opaque:
        apart = scope.choices.prefer(True, ("indices", name.stem), first[0].position)
    return [(piece,) for piece in first] if apart else sides


def is_bracket(piece: Piece) -> bool:
    return piece.kind == "OPEN" and piece.text in ("(", "[", r"\{")


def survey(listing: Listing, facts: Facts) -> None:
    """Note which names stand alone, and which stand before a bracket that no product would need."""
    for side in sides_in(listing):
        for piece, after in zip(side, (*side[1:], None), strict=True):
            if (name := name_of(piece)) is None:
                continue
            if after is None or not is_bracket(after):
                facts.alone.add(name.text)
            elif after.text == "(" and not name.rest and _is_needless(after):
                facts.applied.add(name.text)


def _is_needless(bracket: Piece) -> bool:
    only = lone(bracket.parts[0])
    return only is not None and only.kind in ("LETTER", "NUMBER", "ACCENT") and not bracket.script("_")


def mentions(pieces: Side, name: str) -> bool:
    """Whether the name occurs in the pieces other than where an operator among them binds it."""
    for index, piece in enumerate(pieces):
        if binds(pieces[index:], name):
            return False
        found = name_of(piece)
        if found is not None and found.text == name:
            return True
        inner = (*piece.parts, *(script.body for script in piece.scripts))
        if any(mentions(side, name) for listing in inner for clause in listing for side in clause.sides):
            return True
    return False


def binds(pieces: Side, name: str) -> bool:
    """Whether the first piece is an operator whose variable has the name."""
    if pieces[0].kind != "OPERATOR":
        return False
    if pieces[0].text == r"\int":
        pairs = itertools.pairwise(pieces)
        return any(
            d.text in ("d", r"\mathrm{d}") and _plain(after.bare) == name
            for d, after in pairs
            if name_of(after)
        )
    below = pieces[0].script("_")
    sides = below[0].sides if below else ()
    found = name_of(sides[len(sides) // 3][0]) if sides else None
    return found is not None and found.text == name
