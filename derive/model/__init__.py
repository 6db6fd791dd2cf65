"""What is said: variables, formulas, statements, claims and results. No checking happens here."""
