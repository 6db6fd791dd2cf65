"""The catalogue: five papers on risk theory, one package each."""
