"""Exact arithmetic on units. Knows no symbols and no text."""
