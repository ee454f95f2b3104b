"""Walks each function once, and solves the equations between its units as they arrive.

It records every equation that has no solution if literals are plain numbers, and excuses none.

What it works with, in the order to read them:

    terms        a unit with unknowns in it, and the solver
    values       what is known of an expression: its term, its number, and more
    ledger       the statements that terms rest on
    findings     what a walk leaves for judgement: conflicts, agreements and calls
    balance      the equations of one body
    summaries    what callers know of a function

The walk, from the outside in:

    analysis     the whole program: what is walked when
    revisits     which functions are walked again, and with what
    functions    one function: from what it states to its summary
    bodies       statements, with `locals` for the names and `branches` for where paths join
    expressions  expressions, which it hands on to the rest
    formulas     arithmetic, with `sums`, `products`, and `scales` for temperatures
    calls        calls, with `library` for those that have a rule
"""
