"""Writes the units that the scanner finds as annotations. `annotator.py` runs these in a loop:

proposals    the `plan` of which unit goes where, as far as `doubts`, `callers` and `shapes` allow
drafts       the plan as text, by `editor`, with `spelling`, `aliases`, `imports` and `layout`
rehearsal    the real check, on a copy
remedies     what to change in the plan for each error, which `blame` follows to its causes

`safety` says what must be left alone, and `formatter` has ruff finish the files.
"""
