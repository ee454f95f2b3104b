"""Writes the units that the scanner finds as annotations. `annotator.py` loops over three steps:

planning/  adds to the `plan` of which unit goes where
writing/   turns the plan into a draft of each file
mending/   runs the real check on the drafts, and changes the plan for each error

`left_alone` and `safety` say which files and which sites must not change. `files` writes the last
drafts, or shows them as a diff. `one_function` is the short cut that an editor takes.
"""
