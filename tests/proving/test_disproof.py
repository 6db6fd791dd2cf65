import pytest

from derive.proving import disprove
from derive.reading import read_claim


def disproof_of(text):
    reading = read_claim(text)
    return disprove(reading.statements[0], reading.domain)


@pytest.mark.parametrize(
    "text",
    [
        r"\sum_{k=0}^\infty 2^k = -1",
        r"0 \cdot \sum_{k=1}^\infty \frac1k = 0",
        r"\int_{-1}^{1} \frac{dx}{x} = 0",
        r"\lim_{x\to0} \frac{|x|}{x} = 1",
        r"\sum_{j=1}^{3} \int_0^1 x^{j-2}\,dx = 1",
        r"\sum_{k=1}^\infty \frac{1}{k^2} = \infty",
        r"\sum_{k=1}^\infty \frac{1}{k} < \infty",
        r"\lim_{x\to0^+} \ln x = \infty",
        r"\lim_{x\to0} \frac1x = \infty",
        r"\int_0^1 \frac{\ln x}{x}\,dx = \infty",
    ],
)
@pytest.mark.usefixtures("slow_clock")
def test_disproved(text):
    assert disproof_of(text) is not None


@pytest.mark.parametrize(
    "text",
    [
        r"\sum_{k=1}^\infty \frac1k = \infty",
        r"\lim_{x\to0^+} \ln x = -\infty",
        r"\int_0^1 \frac{\ln x}{x}\,dx = -\infty",
        r"\sum_{k=1}^\infty \frac{1}{k^2} < \infty",
        r"\lim_{x\to\infty} \int_1^x \frac{dt}{t^2} = 1",
        r"\sum_{j=1}^{0} \int_0^1 \frac{dx}{x} = 0",
        r"\int_1^2 \sum_{k=0}^\infty (x-1)^k (2-x)\,dx = 1",
        r"\begin{cases} 1, & 2 > 1 \\ \sum_{k=1}^\infty k, & \text{otherwise} \end{cases} = 1",
    ],
)
def test_a_divergent_part_that_is_claimed_or_unused_disproves_nothing(text):
    assert disproof_of(text) is None
