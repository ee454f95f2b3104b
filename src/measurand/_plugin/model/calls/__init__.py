"""What goes into a call, and what comes out of it.

arguments        the numbers in each argument, and the argument without its units
trials           calling a function that is an argument, to see what it gives
library_answers  values that have their unit from a library's rule
"""
