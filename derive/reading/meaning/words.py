"""Functions that are written as a word, such as sin, log and max, and how far their argument reaches."""

import sympy as sp

from derive.reading.errors import ReadError
from derive.reading.meaning import nodes
from derive.reading.meaning.names import is_bracket, mentions, name_of
from derive.reading.meaning.scope import Cursor, Scope
from derive.reading.meaning.scripts import with_scripts
from derive.reading.syntax.layout import Piece, lone
from derive.writing.symbols import WORDS

FUNCTIONS = {
    **WORDS,
    **{
        f"{prefix}{word[2:]}": WORDS[word]
        for word in ("arsinh", "arcosh", "artanh")
        for prefix in ("a", "arc")
    },
    **{"ln": sp.log, "sign": sp.sign, "min": sp.Min, "max": sp.Max, "Li": sp.polylog},
}
_INVERSES = {function: getattr(sp, f"a{word}") for word, function in WORDS.items() if hasattr(sp, f"a{word}")}
_INVERSES[sp.erf] = sp.erfinv
_BRACKET_THE_ARGUMENT = "put the function's argument in brackets"


def is_function(piece: Piece) -> bool:
    return piece.kind == "WORD" and piece.text in FUNCTIONS


def apply_word(cursor: Cursor, scope: Scope) -> sp.Expr:
    head = cursor.take()
    function = FUNCTIONS[head.text]
    if any(script.mark not in "^_" for script in head.scripts):
        raise ReadError(f"{head.text} cannot carry this mark", head.scripts[0].position)
    if function in (sp.Min, sp.Max):
        return _extreme(head, cursor, scope)
    following = cursor.peek()
    if is_bracket(following) and not _scripts_are_inside(function, following, scope):
        cursor.take()
        return with_scripts(_applied(head, scope.value(following.parts[0]), scope), following.scripts, scope)
    return _applied(head, _open_argument(head, cursor, scope), scope)


def _extreme(head: Piece, cursor: Cursor, scope: Scope) -> sp.Expr:
    bracket = cursor.take()
    if head.scripts or not (is_bracket(bracket) or bracket.kind == "GROUP") or len(bracket.parts[0]) < 2:
        raise ReadError(rf"\{head.text} is read only of a list, as in \{head.text}(a, b)", head.position)
    if any(clause.lead not in ("", ",", ";") for clause in bracket.parts[0]):
        raise ReadError(rf"the arguments of \{head.text} need commas between them", bracket.position)
    values = [scope.value((clause,)) for clause in bracket.parts[0]]
    return with_scripts(nodes.call(FUNCTIONS[head.text], *values), bracket.scripts, scope)


def _scripts_are_inside(function: type, bracket: Piece, scope: Scope) -> bool:
    """Whether ln(u)^2 is the logarithm of u², and ln(n + 1)! that of a factorial."""
    if not bracket.scripts or function is not sp.log:
        return False
    if bracket.scripts[0].mark != "^":
        return True
    remedy = r"write (\ln u)^2 or \ln(u^2)"
    return scope.choices.prefer(
        lone(bracket.parts[0]) is None, ("power", bracket.position), bracket.position, remedy
    )


def _applied(head: Piece, argument: sp.Expr, scope: Scope) -> sp.Expr:
    function, below, above = FUNCTIONS[head.text], head.script("_"), head.script("^")
    exponent = scope.value(above) if above else None
    if exponent == -1:
        if function not in _INVERSES:
            raise ReadError(
                f"{head.text}^{{-1}} may be an inverse or a reciprocal; write it out", head.position
            )
        function, exponent = _INVERSES[function], None
    if below and function is sp.polylog:
        value = nodes.call(function, scope.value(below), argument)
    elif below and head.text == "log":
        value = nodes.divide(nodes.call(sp.log, argument), nodes.call(sp.log, scope.value(below)))
    elif below or function is sp.polylog:
        raise ReadError(f"{head.text} {'takes no' if below else 'needs a'} subscript", head.position)
    else:
        value = nodes.call(function, argument)
    if above and (only := lone(above)) is not None and only.text == "(":
        raise ReadError(
            f"write a derivative of {head.text} with d/dx, and a power with no brackets", only.position
        )
    return value if exponent is None else nodes.power(value, exponent)


def _open_argument(head: Piece, cursor: Cursor, scope: Scope) -> sp.Expr:
    """An argument with no brackets: all of sin 2πx, but only the x of sin x cos y."""
    negative = cursor.peek().text == "-" and bool(cursor.take())
    if not cursor.at_factor:
        raise ReadError(f"{head.text} has no argument", head.position)
    start = cursor.index
    factors = [scope.factor(cursor)]
    while cursor.at_factor and _reaches(cursor.side[start : cursor.index], cursor.peek(), scope):
        factors.append(scope.factor(cursor))
    argument = nodes.multiply(*factors)
    slash, after = cursor.peek(), cursor.peek(1)
    if slash.text == "/" and not is_function(after) and not is_function(cursor.side[start]):
        usual = after.kind == "NUMBER" and FUNCTIONS[head.text] is not sp.log
        if scope.choices.prefer(usual, ("slash", slash.position), slash.position, _BRACKET_THE_ARGUMENT):
            cursor.take()
            argument = nodes.divide(argument, scope.factor(cursor))
    return nodes.negate(argument) if negative else argument


def _reaches(taken: tuple[Piece, ...], piece: Piece, scope: Scope) -> bool:
    """Whether an argument that has `taken` so far goes on through `piece`."""
    last, name = taken[-1], name_of(piece)
    if piece.kind in ("WORD", "OPERATOR", "BEGIN") or is_function(taken[0]) or last.kind == "OPEN":
        return False
    if piece.text in (r"\Gamma", r"\Phi") or (piece.text in ("e", r"\mathrm{e}") and piece.script("^")):
        return False
    coefficient = all(earlier.kind == "NUMBER" or earlier.text == r"\pi" for earlier in taken)
    if name is not None and mentions(taken, name.text):
        return False
    if piece.spaced or last.kind == "GROUP":
        usual, settled = False, not (coefficient and name is not None)
    elif last.kind == "STACK":
        usual, settled = False, name is None
    elif name is not None:
        usual, settled = True, True
    else:
        usual, settled = coefficient, coefficient and (piece.kind == "ROOT" or last.text == r"\pi")
    remedy = None if settled else _BRACKET_THE_ARGUMENT
    return scope.choices.prefer(usual, ("argument", piece.position), piece.position, remedy)
