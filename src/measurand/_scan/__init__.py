"""`measurand scan`: reads the units that code states, turns code into equations and solves them."""
