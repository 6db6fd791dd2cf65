"""The functions of the vocabulary, on every kind of number."""
