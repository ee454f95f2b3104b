"""Finds unit mistakes in code that has no annotations, in three stages that are kept apart.

    evidence/    what the code says of its units: one file for each way of saying it
    inference/   the equations between units, and each one that has no solution: a conflict
    judgement/   whether a conflict is an error, a warning or nothing

Around them:

    scanner        runs the stages on a project's files; start here
    sources        a file's text and its syntax tree
    syntax         small questions about that tree
    definitions    the functions, classes and variables of one module
    program        all the modules, and what a name in one of them refers to
    scanned_units  the unit of each expression, for the editor
    stack          a deep stack to run on
"""
