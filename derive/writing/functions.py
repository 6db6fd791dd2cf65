"""Variables, constants and functions in LaTeX. A new function is one row of `WRITERS`."""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model.definitions import Defined
from derive.model.functions import NormalCDF, NormalPDF, OddRoot, PositivePart
from derive.model.variables import Entry, Length, Values, exact
from derive.writing.lines import flat, is_tall, width
from derive.writing.printer import Binding, Printer, Writer, Written
from derive.writing.symbols import COMMANDS, WORDS, name_latex, script, word_latex

_SLOT = re.compile(r"#(\d)")


def _binding_of(latex: str) -> Binding:
    """For LaTeX that an author gave, such as \\sigma^2 or 1 - q."""
    outer = latex
    while (shorter := re.sub(r"\{[^{}]*\}|\([^()]*\)|\[[^][]*\]", "@", outer)) != outer:
        outer = shorter
    outer = re.sub(r"[_^][+-]", lambda found: found[0][0] + "@", outer)
    if re.search("[+-]", outer):
        return Binding.SUM
    if "/" in outer or "frac" in outer:
        return Binding.PRODUCT
    return Binding.POWER if re.search(r"[\^'][^@]*@?$", outer) else Binding.ATOM


def _symbol(_: Printer, symbol: sp.Symbol) -> Written:
    latex = getattr(symbol, "latex", None) or name_latex(symbol.name)
    return latex, _binding_of(latex)


def _constant(latex: str, binding: Binding = Binding.ATOM) -> Writer:
    return lambda _printer, _constant: (latex, binding)


def _e(printer: Printer) -> str:
    return r"\mathrm{e}" if printer.upright_e else "e"


def _exp(printer: Printer, node: sp.exp) -> Written:
    exponent = printer.in_script(node.args[0])
    if width(exponent) < 11 and not is_tall(exponent):
        return _e(printer) + script("^", exponent), Binding.POWER
    return r"\exp" + printer.listed(*node.args), Binding.POWER


def _word(word: str) -> Writer:
    def write(printer: Printer, node: sp.Function) -> Written:
        argument = node.args[0]
        simple = argument.is_Symbol or (argument.is_Integer and argument >= 0)
        if simple and word in COMMANDS and len(node.args) == 1 and not printer.small:
            latex = printer.text(argument)
            if re.fullmatch(r"[\w\\]+(_\{\w+\})?", latex):
                return f"{word_latex(word)} {latex}", Binding.PRODUCT if word == "log" else Binding.POWER
        return word_latex(word) + printer.listed(*node.args), Binding.POWER

    return write


def _letter(latex: str, subscript: bool = False) -> Writer:
    """Such as Γ(x), or with its first argument as a subscript, J_ν(x)."""

    def write(printer: Printer, node: sp.Function) -> Written:
        below = script("_", printer.in_script(node.args[0])) if subscript else ""
        return latex + below + printer.listed(*node.args[subscript:]), Binding.ATOM

    return write


def _fenced(opening: str, closing: str) -> Writer:
    return lambda printer, node: (printer.fence(printer.text(node.args[0]), opening, closing), Binding.ATOM)


def _factorial(marks: str) -> Writer:
    return lambda printer, node: (printer.text(node.args[0], Binding.ATOM) + marks, Binding.POWER)


def _factorial_power(accent: str) -> Writer:
    def write(printer: Printer, node: sp.Function) -> Written:
        base, count = printer.text(node.args[0], Binding.ATOM), printer.in_script(node.args[1])
        return f"{base}^{{{accent}{{{count}}}}}", Binding.POWER

    return write


def _binomial(printer: Printer, node: sp.binomial) -> Written:
    top, bottom = map(printer.whole, node.args)
    return rf"\binom{{{top}}}{{{bottom}}}", Binding.ATOM


def _polygamma(printer: Printer, node: sp.polygamma) -> Written:
    order, argument = node.args
    marks = {0: "", 1: "'", 2: "''"}.get(order, f"^{{({printer.in_script(order)})}}")
    return rf"\psi{marks}{printer.listed(argument)}", Binding.ATOM


def _harmonic(printer: Printer, node: sp.harmonic) -> Written:
    latex = "H" + script("_", printer.in_script(node.args[0]))
    if len(node.args) == 1:
        return latex, Binding.ATOM
    return f"{latex}^{{({printer.in_script(node.args[1])})}}", Binding.POWER


def _incomplete_beta(printer: Printer, node: sp.betainc) -> Written:
    a, b, low, high = map(printer.text, node.args)
    upper, lower = (r"\mathrm{B}" + printer.fence(f"{end}; {a}, {b}") for end in (high, low))
    return (upper, Binding.ATOM) if node.args[2] == 0 else (f"{upper} - {lower}", Binding.SUM)


def _modulo(printer: Printer, node: sp.Mod) -> Written:
    dividend, divisor = (printer.text(argument, Binding.FRACTION) for argument in node.args)
    return rf"{dividend} \bmod {divisor}", Binding.SUM


def _odd_root(printer: Printer, node: OddRoot) -> Written:
    radicand, degree = node.args
    return rf"\sqrt[{printer.in_script(degree)}]{{{printer.whole(radicand)}}}", Binding.POWER


def filled(printer: Printer, template: str, arguments: tuple[sp.Expr, ...]) -> str:
    """The template with arguments at #1, #2, …, or else in brackets after it."""
    if not _SLOT.search(template):
        return template + (printer.listed(*arguments) if arguments else "")

    def fill(slot: re.Match[str]) -> str:
        before, after = template[: slot.start()], template[slot.end() :]
        argument = arguments[int(slot[1]) - 1]
        if before.endswith(("_", "^")):
            return "{" + printer.in_script(argument) + "}"
        if re.search(r"[_^]\{[^{}]*$", before):
            return printer.in_script(argument)
        apart = re.search(r"([([,;|{=<>]|\\(mid|le|ge))\s*$", before) and not after.startswith(
            ("^", "_", "!")
        )
        return printer.whole(argument, Binding.SUM if apart else Binding.ATOM)

    return _SLOT.sub(fill, template)


def _defined(printer: Printer, node: Defined) -> Written:
    """A variable of the body that is not shown, but has been given another value, follows a bar."""
    latex = filled(printer, node.symbol, node.args[: node.shown])
    hidden = zip(node.variables[node.shown :], node.args[node.shown :], strict=True)
    changed = [
        f"{printer.whole(own)}={printer.in_script(value)}"
        for own, value in hidden
        if own != value and own not in printer.settled
    ]
    if not changed:
        return latex, _binding_of(flat(latex))
    settings = r",\,".join(changed)
    return rf"{latex}\big|_{{{settings}}}", Binding.POWER


def unknown_template(node: sp.Function) -> str:
    name = type(node).__name__
    return name if _SLOT.search(name) else name_latex(name)


def _unknown(printer: Printer, node: sp.Function) -> Written:
    latex = filled(printer, unknown_template(node), node.args)
    return latex, _binding_of(flat(latex))


def _entry(printer: Printer, node: Entry) -> Written:
    values, index = printer.whole(node.args[0]), printer.in_script(node.args[1])
    return (f"({values})" if "_" in values and values[-1] != ")" else values) + script(
        "_", index
    ), Binding.ATOM


WRITERS: dict[type, Writer] = {
    sp.Symbol: _symbol,
    sp.Float: lambda printer, number: printer.write(exact(number)),
    type(sp.pi): _constant(r"\pi"),
    type(sp.E): lambda printer, _: (_e(printer), Binding.ATOM),
    type(sp.EulerGamma): _constant(r"\gamma_{\mathrm{E}}"),
    type(sp.Catalan): _constant(r"\mathrm{Catalan}"),
    type(sp.oo): _constant(r"\infty"),
    type(-sp.oo): _constant(r"-\infty", Binding.SUM),
    type(sp.I): _constant(r"\mathrm{i}"),
    type(sp.nan): _constant(r"\text{undefined}"),
    type(sp.zoo): _constant(r"\text{undefined}"),
    **{function: _word(word) for word, function in WORDS.items()},
    sp.exp: _exp,
    sp.Min: _word("min"),
    sp.Max: _word("max"),
    sp.Abs: _fenced("|", "|"),
    sp.floor: _fenced(r"\lfloor", r"\rfloor"),
    sp.ceiling: _fenced(r"\lceil", r"\rceil"),
    sp.Mod: _modulo,
    sp.factorial: _factorial("!"),
    sp.factorial2: _factorial("!!"),
    sp.RisingFactorial: _factorial_power(r"\overline"),
    sp.FallingFactorial: _factorial_power(r"\underline"),
    sp.binomial: _binomial,
    sp.harmonic: _harmonic,
    sp.gamma: _letter(r"\Gamma"),
    sp.uppergamma: _letter(r"\Gamma"),
    sp.lowergamma: _letter(r"\gamma"),
    sp.loggamma: lambda printer, node: (
        r"\log\bigl(\Gamma" + printer.listed(*node.args) + r"\bigr)",
        Binding.POWER,
    ),
    sp.beta: lambda printer, node: (
        r"\mathrm{B}" + printer.listed(node.args[0], node.args[-1]),
        Binding.ATOM,
    ),
    sp.betainc: _incomplete_beta,
    sp.polygamma: _polygamma,
    sp.zeta: _letter(r"\zeta"),
    sp.polylog: _letter(r"\operatorname{Li}", subscript=True),
    sp.expint: _letter(r"\mathrm{E}", subscript=True),
    sp.besseli: _letter(r"\mathrm{I}", subscript=True),
    sp.besselj: _letter(r"\mathrm{J}", subscript=True),
    sp.besselk: _letter(r"\mathrm{K}", subscript=True),
    sp.LambertW: _letter(r"\mathrm{W}"),
    sp.KroneckerDelta: lambda printer, node: (
        rf"\delta_{{{','.join(map(printer.in_script, node.args))}}}",
        Binding.ATOM,
    ),
    NormalCDF: _letter(r"\Phi"),
    NormalPDF: _letter(r"\varphi"),
    PositivePart: lambda printer, node: (printer.listed(*node.args) + "_+", Binding.ATOM),
    OddRoot: _odd_root,
    Entry: _entry,
    Length: lambda printer, node: (r"\operatorname{len}" + printer.listed(*node.args), Binding.ATOM),
    Values: lambda printer, node: (printer.listed(*node.args), Binding.ATOM),
    Defined: _defined,
    AppliedUndef: _unknown,
    sp.Function: _unknown,
}
