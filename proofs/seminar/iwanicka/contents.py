"""The summary numbers one equation; the other places are named by their subject."""

from proofs.contents import Contents, checked, not_checkable
from proofs.seminar.iwanicka import paper

contents = Contents(
    paper,
    [
        checked("The claim numbers", "N₁ is M₁ + M₄; our copy has M₂ + M₄."),
        checked("(1)"),
        not_checkable("Fig. 1", "It is a diagram of which source affects which class."),
        checked("The classical model", "Our copy does not define a; it is 1 where a source affects a class."),
        checked("De Vylder's approximation", "The exponent needs the fitted β, and m is m₁."),
        checked("Light and heavy tails"),
        checked(
            "The four cases", "The order is that of the approximation. The exact Ψ(0) is 1/(1 + θ) in all."
        ),
        checked("Fig. 2", "The parametrisation is not given. We read Gamma(α, β) as shape and rate."),
        checked(
            "Fig. 3",
            "The parametrisation is not given. We take the tails exp(-c x^τ) for Weibull(c, τ), "
            "(λ/(λ + x))^α for Pareto(α, λ), and (λ/(λ + x^τ))^α for Burr(α, λ, τ).",
        ),
    ],
)
