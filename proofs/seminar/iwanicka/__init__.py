"""Three classes of business under common shocks, and De Vylder's approximation."""

from derive import Paper

paper = Paper("Iwanicka", "Ruin probability in infinite time")
