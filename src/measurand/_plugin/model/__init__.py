"""Translates between mypy's types and expressions and the units that the rules speak of."""
