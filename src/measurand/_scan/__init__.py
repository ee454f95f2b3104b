"""Finds unit mistakes in code that has no annotations, in three stages that are kept apart.

evidence    what the code says of its units: one file for each way of saying it
inference   the equations between units, and each one that has no solution: a conflict
judgement   whether a conflict is an error, a warning or nothing
"""
