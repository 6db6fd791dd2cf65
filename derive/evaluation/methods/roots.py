"""The one point at which a function changes sign, certified by signs on either side of it."""

from collections.abc import Callable

from flint import arb, ctx, fmpq

from derive.evaluation.numbers import HALF, Number, is_zero, rational, sign, simplest_between
from derive.evaluation.scope import Function, Run
from derive.evaluation.value import Divergent, Imprecise, Undefined, Unevaluable

_FARTHEST_BITS = 1 << 13


def sign_change(function: Function, low: Number | None, high: Number | None, run: Run) -> Number:
    """The point, strictly between the ends. None is -∞ below and ∞ above."""

    def at(x: Number) -> Number:
        run.spend(1, "a root")
        try:
            return function(x)
        except (Undefined, Divergent) as error:
            raise Unevaluable(f"a function fails where its root is sought: {error}") from None

    left, right = _bracket(at, _path(low, high))
    return _certify(at, _refine(at, left, right), left, right)


def _path(low: Number | None, high: Number | None) -> Callable[[int], fmpq]:
    """Points that rise through the range, and halve their distance to an end with each step."""
    first = low if low is None else rational(low.upper() if type(low) is arb else low)
    last = high if high is None else rational(high.lower() if type(high) is arb else high)
    two = fmpq(2)
    if first is None and last is None:
        return lambda j: two**j - two**-j
    if first is None or last is None:
        return (lambda j: last - two**-j) if first is None else (lambda j: first + two**j)
    if not first < last:
        raise Imprecise("the range of a root seems empty")
    return lambda j: (
        last - (last - first) * two**-j * HALF if j > 0 else first + (last - first) * two**j * HALF
    )


def _bracket(function: Function, path: Callable[[int], fmpq]) -> tuple[fmpq, fmpq]:
    signs: dict[int, int] = {}

    def probe(j: int) -> int | None:
        try:
            side = sign(function(path(j)))
        except Imprecise:
            return None
        if side:
            signs[j] = side
        return side

    reach = 1
    probe(0)
    while len(set(signs.values())) < 2:
        if reach > _FARTHEST_BITS:
            raise Imprecise("no change of sign was found")
        probe(reach)
        probe(-reach)
        reach += reach // 2 + 1
    steps = sorted(signs)
    below = max(
        j for j in steps if signs[j] == signs[steps[0]] and any(signs[k] != signs[j] for k in steps if k > j)
    )
    above = min(j for j in steps if j > below)
    while above - below > 1 and (side := probe(middle := (above + below) // 2)):
        below, above = (middle, above) if side == signs[below] else (below, middle)
    return path(below), path(above)


def _refine(function: Function, left: fmpq, right: fmpq) -> arb:
    """The secant method, which bisects whenever a step leaves the bracket or gains too little."""
    low, high = arb(left).mid(), arb(right).mid()
    older, newer = (low, arb(function(left))), (high, arb(function(right)))
    rising, last_step = newer[1] > 0, arb.pos_inf()
    for _ in range(4 * ctx.prec):
        step = (newer[1].mid() * (newer[0] - older[0]) / (older[1].mid() - newer[1].mid())).mid()
        x = (newer[0] + step).mid()
        if abs(step) < abs(x) * arb(2) ** (2 - ctx.prec) and abs(newer[0] - older[0]) < abs(x) / 1024:
            return x
        if not (low < x < high and abs(step) < last_step * 0.75):
            x = ((low + high) / 2).mid()
        if not low < x < high:
            break
        value = arb(function(x))
        if not sign(value):
            return x
        low, high = (low, x) if (value > 0) == rising else (x, high)
        older, newer, last_step = newer, (x, value), abs(x - newer[0])
    return newer[0]


def _certify(function: Function, x: arb, left: fmpq, right: fmpq) -> Number:
    centre, upward = rational(x), 1 if function(right) > 0 else -1
    margin = (abs(centre) or right - left) * fmpq(2) ** (3 - ctx.prec)
    for attempt in range(ctx.prec):
        low, high = max(centre - margin, left), min(centre + margin, right)
        if sign(function(high)) == upward and sign(function(low)) == -upward:
            break
        margin *= 4 << attempt
    else:
        low, high = left, right
    if low <= 0 <= high and is_zero(function(0)):
        return 0
    nearby = simplest_between(*_rounded(low, high))
    if nearby.height_bits() < 24 and low < nearby < high and is_zero(function(nearby)):
        return nearby
    return arb(low).union(arb(high))


def _rounded(low: fmpq, high: fmpq) -> tuple[fmpq, fmpq]:
    """A slightly wider range whose ends are short."""
    grid = 1 << 64
    return fmpq((low * grid).floor(), grid), fmpq((high * grid).ceil(), grid)
