"""Walks each function once, and solves the equations between its units as they arrive.

It records every equation that has no solution if literals are plain numbers, and excuses none.
"""
