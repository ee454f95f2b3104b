"""The numbers in a formula. One rule: a value has a unit, and a pending number that it has been
scaled or shifted by.

    km = round(x / 1000, 2)     in "m", pending 1/1000
    return km                   as "km": that is the factor, so it is used up
                                as "ft": it is not the factor, an error
                                as "m":  a conversion is left over, a warning

Read in this order:

    constants   a number as it is written, with the tolerance of its last digit
    pending     what is pending on a value
    flow        how that, and the known unit of a float, go through each operation
    verdicts    what comes of it where a unit is stated

`verdicts` asks three tables of knowledge: `factors` (which numbers are conversions), `turns`
(where 2 pi belongs) and `offsets` (temperatures and levels).
"""
