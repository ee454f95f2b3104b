"""Where the plugin steps into mypy's work, with one feature of Python to a file.

entry         starts the work on each module and function, and says which nodes to stop at
annotations   `Quantity[...]`, and the unit arguments of classes and aliases
arithmetic/   operators and comparisons
calls/        calls, of the user's functions and of libraries
places/       values that go where a unit is declared
flow/         locals whose unit follows the flow
members       attributes and items of a quantity
narrowing/    `isinstance`, `type(x)` and `match`
mypy_errors/  mypy's own errors, reworded in units
variables     what mypy's cache drops of a variable, and what its daemon does not compare
tripwire      stops the run at arithmetic that the plugin did not see
coverage      the records for `measurand coverage`

A function named `watch...` runs before mypy checks the code. It registers another one, which mypy
calls for the type of some node when it comes to that node.
"""
