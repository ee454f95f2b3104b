"""A *place* is where a value meets a declared type: a parameter, a variable, a default or a result.

expectations  stops mypy at a value, and gives it the type that it has in its place
inner_places  the places within a value, such as the items of a list
targets       the places of assignments
returns       the places of `return` and `yield`
defaults      the places of default values
zeros         a zero that has no place, and takes the unit of the values beside it
constants     keeps the number of a name that is bound once

The places of arguments are found in `hooks/calls/`.
"""
