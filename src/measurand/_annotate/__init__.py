"""Writes the units that the scanner finds as annotations. `annotator.py` runs these in a loop:

proposals    the `plan` of which unit goes where, as far as `doubts`, `callers` and `shapes` allow
drafts       the plan as text, by `editor`, with `spelling`, `aliases`, `homes`, `imports`, `text`
             and `layout`
rehearsal    the real check, on a copy
remedies     the best of the `candidates` for each error, which `blame` follows to its causes

`safety` says what must be left alone, `formatter` has ruff finish the drafts, and `files` shows or
writes them.
"""
