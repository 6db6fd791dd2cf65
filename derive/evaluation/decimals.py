"""Values as people print them."""

from flint import arb, ctx, fmpq, fmpz

from derive.evaluation.value import Value

_SMALLEST_PLAIN_EXPONENT = -5


def decimal(value: Value, digits: int) -> str:
    """The value rounded to `digits` significant digits. An exact value that needs fewer gets no more."""
    if value.exact is None and not value.ball.is_finite():
        return "nan"
    if value.exact == 0 or (value.exact is None and value.ball.mid().is_zero()):
        return "0"
    if value.exact is None:
        negative, complete = value.ball.mid() < 0, False
        figures, exponent = _round_ball(value.ball.mid(), digits)
    else:
        negative = value.exact < 0
        figures, exponent, complete = _round_rational(abs(value.exact), digits)
    text = _place_point(figures.rstrip("0") if complete else figures, exponent, digits)
    return "-" + text if negative else text


def _round_rational(x: fmpq, digits: int) -> tuple[str, int, bool]:
    exponent = len(str(x.p)) - len(str(x.q))
    exponent -= x < fmpq(10) ** exponent
    scaled = x * fmpq(10) ** (digits - 1 - exponent)
    figures = str((scaled + fmpq(1, 2)).floor())
    return figures[:digits], exponent + len(figures) - digits, scaled.q == 1


def _round_ball(x: arb, digits: int) -> tuple[str, int]:
    size = x.man_exp()[1].bit_length()
    with ctx.workprec(max(4 * digits, x.bits()) + 2 * size + 64):
        x = abs(x)
        exponent = int(x.log_base(10).mid().floor().unique_fmpz())
        exponent -= x < arb(10) ** exponent
        scaled = x * arb(10) ** fmpz(digits - 1 - exponent)
        figures = str((scaled + 0.5).mid().floor().unique_fmpz())
    return figures[:digits], exponent + len(figures) - digits


def _place_point(figures: str, exponent: int, digits: int) -> str:
    if not _SMALLEST_PLAIN_EXPONENT <= exponent < digits:
        mantissa = f"{figures[0]}.{figures[1:]}".rstrip(".")
        return f"{mantissa}e{'+' if exponent > 0 else ''}{fmpz(exponent)}"
    if exponent < 0:
        return "0." + "0" * (-exponent - 1) + figures
    figures = figures.ljust(exponent + 1, "0")
    return f"{figures[: exponent + 1]}.{figures[exponent + 1 :]}".rstrip(".")
