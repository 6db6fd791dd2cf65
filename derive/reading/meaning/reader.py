"""A side as a sum of terms, and a term as a product of factors."""

from dataclasses import replace
from fractions import Fraction

import sympy as sp

from derive.model.functions import OddRoot
from derive.reading.errors import AmbiguousError, ReadError
from derive.reading.meaning import calculus, calls, nodes, operators, words
from derive.reading.meaning.conditions import Conditions
from derive.reading.meaning.names import name_of
from derive.reading.meaning.scope import Cursor, Scope
from derive.reading.meaning.scripts import with_scripts
from derive.reading.syntax.brackets import MAX_DEPTH
from derive.reading.syntax.layout import Listing, Piece, Side, lone, side_of

_OPERATORS = {
    r"\sum": operators.read_series,
    r"\prod": operators.read_series,
    r"\lim": operators.read_limit,
    r"\int": calculus.read_integral,
}
_FENCES = {"|": sp.Abs, r"\lfloor": sp.floor, r"\lceil": sp.ceiling}
_LATTICE = {r"\wedge": sp.Min, r"\vee": sp.Max, r"\bmod": sp.Mod}
_PLAIN = {("", ""), ("(", ")"), ("[", "]"), (r"\{", r"\}")}


class Reader(Scope):
    def expression(self, side: Side) -> sp.Expr:
        cursor = Cursor(self._as_printed(side) if self.notation.opaque else side)
        terms = [self._first_terms(cursor)]
        while cursor.peek().kind != "END":
            if cursor.peek().text not in ("+", "-"):
                raise ReadError(
                    f"{cursor.peek().text} is not read in a formula for one number", cursor.peek().position
                )
            terms.append(self._term(cursor))
        return nodes.add(*terms)

    def _as_printed(self, side: Side) -> Side:
        """Braces are not seen on the page, so {1 − e}^{−u} is first of all 1 − e^{−u}."""
        pieces: list[Piece] = []
        for piece in side:
            inner = piece.parts[0] if piece.kind == "GROUP" else ()
            content = inner[0].sides[0] if len(inner) == 1 and not inner[0].relations else ()
            matters = len(content) > 1 and (piece.scripts or any(p.text in ("+", "-") for p in content))
            if matters and len(side) + len(piece.scripts) > 1 and not (piece.scripts and content[-1].scripts):
                is_argument = bool(pieces) and (words.is_function(pieces[-1]) or pieces[-1].text == "/")
                if self.choices.prefer(not is_argument, ("braces", piece.position), piece.position):
                    pieces += [
                        *content[:-1],
                        replace(content[-1], scripts=content[-1].scripts + piece.scripts),
                    ]
                    continue
            pieces.append(piece)
        return tuple(pieces)

    def condition(self, listing: Listing) -> sp.Basic:
        return nodes.all_of(Conditions(self).read(listing))

    def _first_terms(self, cursor: Cursor) -> sp.Expr:
        """The first term. In a + b|₀¹ the bar may evaluate both terms, and then this is both."""
        side = cursor.side
        bar = next((index for index, piece in enumerate(side) if piece.kind == "EVALUATION"), 0)
        if bar > operators.term_end(side, 0):
            remedy = "put square brackets round what is evaluated"
            if self.choices.prefer(True, ("bar", side[bar].position), side[bar].position, remedy):
                return calculus.evaluate(cursor.take_until(bar), cursor.take(), self)
        return self._term(cursor)

    def _term(self, cursor: Cursor) -> sp.Expr:
        """A product with its sign. ∧, ∨ and mod bind more tightly than a sum does."""
        leading = cursor.index == 0
        sign = cursor.take().text if cursor.peek().text in ("+", "-") else "+"
        if cursor.peek().text == "-":
            sign = "-" if cursor.take().text != sign else "+"
        if (bar := _bar_after(cursor)) is not None:
            value = calculus.evaluate(cursor.take_until(bar), cursor.take(), self)
        else:
            value = self._product(cursor)
        if cursor.peek().text in _LATTICE:
            if sign == "-" and leading:
                raise AmbiguousError(
                    "use brackets to show what the minus sign belongs to", cursor.side[0].position
                )
            value = self._joined(value, cursor)
        return nodes.negate(value) if sign == "-" else value

    def _joined(self, first: sp.Expr, cursor: Cursor) -> sp.Expr:
        infix, operands = cursor.peek().text, [first]
        while cursor.peek().text == infix and (infix != r"\bmod" or len(operands) < 2):
            cursor.take()
            operands.append(self._product(cursor))
        if cursor.peek().text in _LATTICE:
            raise AmbiguousError("use brackets to show which of these comes first", cursor.peek().position)
        return nodes.call(_LATTICE[infix], *operands)

    def _product(self, cursor: Cursor) -> sp.Expr:
        factors, slashes = [self.factor(cursor)], 0
        while cursor.at_factor or cursor.peek().text in (r"\cdot", "/"):
            if cursor.at_factor:
                self._juxtapose(factors, cursor)
            elif cursor.take().text == "/":
                top = nodes.multiply(*factors)
                if (slashes := slashes + 1) > MAX_DEPTH:
                    raise ReadError(f"a term has more than {MAX_DEPTH} slashes", cursor.peek().position)
                factors = [nodes.divide(top, self._denominator(cursor, top))]
            else:
                factors.append(self._signed_factor(cursor))
        return nodes.multiply(*factors)

    def _juxtapose(self, factors: list[sp.Expr], cursor: Cursor) -> None:
        before, piece = cursor.side[cursor.index - 1], cursor.peek()
        plain_number = before.kind == "NUMBER" and not before.scripts
        if plain_number and piece.kind == "NUMBER" and not piece.scripts:
            raise ReadError(r"two numbers stand side by side; write \cdot between them", piece.position)
        factor = self.factor(cursor)
        proper = piece.text == r"\frac" and factor.is_Rational and 0 < factor < 1
        if plain_number and proper and factors[-1].is_Integer:
            remedy = r"write + or \cdot between the number and the fraction"
            if not self.choices.prefer(True, ("mixed", piece.position), piece.position, remedy):
                factors[-1] = nodes.add(factors[-1], factor)
                return
        factors.append(factor)

    def _signed_factor(self, cursor: Cursor) -> sp.Expr:
        sign = cursor.take().text if cursor.peek().text in ("+", "-") else "+"
        return nodes.negate(self.factor(cursor)) if sign == "-" else self.factor(cursor)

    def _denominator(self, cursor: Cursor, top: sp.Expr) -> sp.Expr:
        """What follows a slash. In a/2b that may be 2 or 2b, but in exp(−x²/2σ²) it is all."""
        factors = [self._signed_factor(cursor)]
        following = cursor.peek()
        if not cursor.at_factor:
            return factors[0]
        apart = following.spaced or following.kind in ("OPERATOR", "STACK", "BEGIN")
        settled = apart or (self.in_exponent and factors[0].is_Integer and not top.is_Number)
        remedy = None if settled else r"use \frac or brackets"
        if self.choices.prefer(not apart, ("denominator", following.position), following.position, remedy):
            factors.append(self.factor(cursor))
            while cursor.at_factor and not cursor.peek().spaced:
                factors.append(self.factor(cursor))
        return nodes.multiply(*factors)

    def factor(self, cursor: Cursor) -> sp.Expr:
        if self.depth > MAX_DEPTH:
            raise ReadError(f"the formula is nested more than {MAX_DEPTH} deep", cursor.peek().position)
        return replace(self, depth=self.depth + 1)._factor(cursor)

    def _factor(self, cursor: Cursor) -> sp.Expr:
        piece = cursor.peek()
        if piece.kind == "OPERATOR":
            return _OPERATORS[piece.text](cursor, self)
        if words.is_function(piece):
            return words.apply_word(cursor, self)
        if calculus.is_derivative(piece):
            return calculus.read_derivative(cursor, self)
        if (indicator := calls.read_indicator(cursor, self)) is not None:
            return indicator
        cursor.take()
        if (name := name_of(piece)) is not None:
            return calls.read_named(name, cursor, self)
        if piece.kind == "OPEN" and calculus.is_evaluation(piece):
            return calculus.evaluate(side_of(piece.parts[0]), piece, self)
        if self.notation.opaque and (piece.kind == "ACCENT" or piece.text == r"\langle"):
            return calls.opaque_term(piece, self)
        if piece.kind == "NUMBER" and piece.script("_"):
            raise ReadError("a number cannot have a subscript", piece.position)
        return with_scripts(self._primary(piece), piece.scripts, self)

    def _primary(self, piece: Piece) -> sp.Expr:
        if piece.kind == "NUMBER":
            number = Fraction(piece.text)
            return sp.Rational(number.numerator, number.denominator)
        if piece.text == r"\infty":
            return sp.oo
        if piece.kind in ("OPEN", "GROUP"):
            return self._fenced(piece)
        if piece.kind == "STACK":
            top, bottom = map(self.value, piece.parts)
            return (
                nodes.divide(top, bottom) if piece.text == r"\frac" else nodes.call(sp.binomial, top, bottom)
            )
        if piece.kind == "ROOT":
            return _root(*map(self.value, piece.parts))
        if piece.kind == "BEGIN":
            rows = zip(piece.parts[::2], piece.parts[1::2], strict=True)
            return nodes.cases(*((self.value(value), self.condition(when)) for value, when in rows))
        if piece.text == r"\dots":
            raise ReadError(r"dots are not read; write the terms with \sum or \prod", piece.position)
        if piece.kind == "ACCENT":
            raise ReadError(f"{piece.text} is read only on a single letter", piece.position)
        raise ReadError(f"{piece.text} cannot stand here", piece.position)

    def _fenced(self, piece: Piece) -> sp.Expr:
        content = piece.parts[0]
        if piece.text in _FENCES:
            return nodes.call(_FENCES[piece.text], self.value(content))
        if (piece.text, piece.close) not in _PLAIN:
            raise ReadError(f"{piece.text} … {piece.close} is not a number", piece.position)
        if piece.text == "[" and content[0].relations:
            return nodes.indicator(self.condition(content))
        only = lone(content)
        if (
            piece.text in ("[", r"\{")
            and only
            and name_of(only)
            and not only.scripts
            and not self.notation.opaque
        ):
            raise ReadError(
                r"these brackets may mean a whole or fractional part; use \lfloor x \rfloor", piece.position
            )
        return self.value(content)


def _bar_after(cursor: Cursor) -> int | None:
    """Where a bar stands that evaluates the term which starts at the cursor."""
    end = operators.term_end(cursor.side, cursor.index)
    return end if cursor.index < end < len(cursor.side) and cursor.side[end].kind == "EVALUATION" else None


def _root(radicand: sp.Expr, degree: sp.Expr | None = None) -> sp.Expr:
    if degree is None:
        return nodes.power(radicand, sp.S.Half)
    if degree.is_Integer and degree > 1 and degree % 2 and not (radicand.is_Rational and radicand >= 0):
        return nodes.call(OddRoot, radicand, degree)
    return nodes.power(radicand, nodes.divide(sp.S.One, degree))
