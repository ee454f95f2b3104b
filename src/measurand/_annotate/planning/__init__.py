"""Which unit goes where. `proposals` is the place to start.

signatures  the units of parameters and results
overrides   the same for all the methods that override one
variables   those of attributes, constants and locals
hints       one value as a hint, if `certainty` finds its unit sure enough
callers     what all the callers of a function agree on
shapes      tells numbers from tables and objects
"""
