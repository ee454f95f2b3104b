"""A local's unit follows the flow.

    total = 0.0                 a zero takes the unit of the first quantity that it meets
    way = np.zeros(n)           and an array of zeros that of what is stored in it
    lat = math.radians(lat)     a name that is rebound from itself may change its unit

mypy keeps one type for the variable, and so still checks its values. The plugin notes the type that
each assignment really gives, shows mypy that value in the variable's own unit, and gives each use
the unit of the assignments and stores that reach it.

assignments  picks the variables, and notes what each assignment gives
uses         the unit at each use
"""
