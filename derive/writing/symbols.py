"""The names of letters and functions in LaTeX, which the reader shares."""

import re

import sympy as sp

GREEK = frozenset(
    re.findall(
        r"\w+",
        """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu
        xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega ell hbar
        Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""",
    )
)

# Functions of one argument that are written as an upright word.
WORDS: dict[str, type[sp.Function]] = {
    **{name: getattr(sp, name) for name in ("sin", "cos", "tan", "cot", "sec", "csc")},
    **{name: getattr(sp, name) for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch")},
    **{f"arc{name}": getattr(sp, f"a{name}") for name in ("sin", "cos", "tan", "cot", "sec", "csc")},
    **{f"ar{name}": getattr(sp, f"a{name}") for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch")},
    **{name: getattr(sp, name) for name in ("erf", "erfc", "erfinv", "Ei", "Si", "Ci", "exp", "log")},
    "sgn": sp.sign,
}

# The words that LaTeX has a command for.
COMMANDS = frozenset(
    re.findall(r"\w+", "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln min max")
)

# By convention these run through the whole numbers as they tend to infinity.
COUNTERS = frozenset("jkmnN")


def word_latex(word: str) -> str:
    return f"\\{word}" if word in COMMANDS else rf"\operatorname{{{word}}}"


def name_latex(name: str) -> str:
    """How a variable is written that has no LaTeX of its own: lambda, sigma_1, m2, mean_claim."""
    if name in GREEK:
        return f"\\{name}"
    if len(name) == 1:
        return name
    if name.endswith("_prime"):
        return name_latex(name.removesuffix("_prime")) + "'"
    parts = re.fullmatch(r"([A-Za-z]+)(?:_?(\d+)|_([A-Za-z]+))", name)
    if parts and (len(parts[1]) == 1 or parts[1] in GREEK):
        return name_latex(parts[1]) + script("_", parts[2] or name_latex(parts[3]))
    return r"\mathrm{" + name.replace("_", r"\_") + "}"


def script(mark: str, latex: str) -> str:
    """A subscript or superscript, with braces only where they are needed."""
    return mark + latex if len(latex) == 1 else f"{mark}{{{latex}}}"
