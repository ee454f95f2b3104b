"""Turns conflicts into reports: `excuses` drops some, `severity` grades the rest, `causes` joins
those that have one cause, and `wording` explains them.
"""
