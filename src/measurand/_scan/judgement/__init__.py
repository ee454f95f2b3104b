"""Turns conflicts into reports. `judge` takes each conflict, as a `case`, through these steps:

    excuses      drops it, if it is no mistake
    severity     grades it as an error or a warning
    causes       joins it with the others that have its cause
    wording      explains it, with `spelled` for the units and `fixes` for the conversion

What they go by, beside the case itself:

    signs         what shows a mistake even in a fitted formula
    conventions   the liberties that a project may take on purpose
    surroundings  the other conflicts of the same body
    witnesses     the weak ways of stating a unit that the project bears out
"""
