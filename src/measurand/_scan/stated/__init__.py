"""The first stage: what docstrings, comments, names, values and annotations say of units."""
