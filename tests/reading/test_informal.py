"""What documents write, and is read only with an opaque notation."""

import pytest

from derive.reading import Notation, read_expression, readings, settled_notation

_OPAQUE = Notation(opaque=True)


@pytest.mark.parametrize(
    ("informal", "formal"),
    [
        (r"{1 - e}^{-u}", r"1 - e^{-u}"),
        (r"\int_{(-\infty - m)/s}^{\infty - m} e^{-u^2} du", r"\int_{-\infty}^{\infty} e^{-u^2} du"),
        (r"\int_0^1 u \, d(2u + c)", r"\int_0^1 u \cdot \frac{d}{du}[2u + c] \, du"),
        (r"\sum x_i", r"\sum_i x_i"),
        (r"\prod_{i=1}^n (x_i) c^n", r"\left(\prod_{i=1}^n x_i\right) c^n"),
        (r"\left. t e^{-m t} \right|_0^1", r"\left. t e^{-m t} \right|_{t=0}^1"),
    ],
)
def test_informal_notation_is_read_first_as_its_formal_twin(informal, formal):
    assert readings(informal, _OPAQUE)[0] == readings(formal, _OPAQUE)[0]


def test_braces_also_have_their_own_reading():
    assert read_expression("(1 - e)^{-u}") in readings("{1 - e}^{-u}", _OPAQUE)


def test_a_numerator_may_hold_several_differentials():
    on_top = read_expression(r"\int_0^1 \int_0^2 \frac{dx \, dy}{3 - xy}")
    assert on_top == read_expression(r"\int_0^1 \int_0^2 \frac{1}{3 - xy} \, dx \, dy")


def test_sides_settle_which_names_are_whole_and_which_are_sequences():
    notation = settled_notation([r"\sum_{i=1}^n x_i", "m"], _OPAQUE)
    assert (notation.integers, notation.sequences) == ({"n"}, {"x"})
