"""The third stage: solves the equations as they come, and explains those that have no solution."""
