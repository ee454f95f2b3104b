"""The numbers in a formula. One rule: a value has a unit, and a pending number that it has been
scaled or shifted by.

    km = round(x / 1000, 2)     in "m", pending 1/1000
    return km                   as "km": that is the factor, so it is used up
                                as "ft": it is not the factor, an error
                                as "m":  a conversion is left over, a warning

Where the code leaves more than one reading open, `Pending` keeps what it takes to try each:

    x * k                          is_varied      k may be a conversion, so none is offered
    x if fast else x * 1000        stray          only one of the two was converted
    d / 1000 * 9.81 * u.N          spare          either number may convert, and neither need
    feet * 0.3048                  spent, change  typed "m" at once, which a stated unit can undo
    feet * 0.305                   is_guess       undoing that is a warning, and no error
    span.total_seconds() / 86400   may_be_plain   a time, or a count of days
    other.km                       is_lost        out of sight, so it fits any unit of length
    mass * 9.81                    is_bare        under `bare_literals`, a mass or a weight

Read in this order:

    constants    a number as it is written, with the tolerance of its last digit
    pending      what is pending on a value
    verdicts     what comes of it where a unit is stated
    ../operands  a value as the rules see it: its unit, what is pending, and what else is known
    flow         how all that goes through each operation

`verdicts` asks three others: `factors` (which numbers are conversions), `turns` (where 2 pi
belongs) and `offsets` (temperatures and levels).
"""
