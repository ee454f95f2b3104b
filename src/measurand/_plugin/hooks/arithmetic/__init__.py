"""Operators with a quantity on either side.

operators      stops mypy at `x + y` and its like, and shows it the result
binary_result  works out that result, for the other files too
result_cache   which results can be kept and used again
signs          `-x` and `+x`
updates        `x += y` and its like
comparisons    `x < y`, `xs == ys` and `x in xs`
"""
