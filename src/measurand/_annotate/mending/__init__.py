"""Changes the plan until the check accepts it.

rehearsal   runs the real check on a copy of the drafts
blame       follows an error to the sites behind it, by what `references` says each name may be
literals    the coefficients in a formula
candidates  the remedies that could mend one error, the least costly first
evidence    the unit that a remedy may write
remedies    picks one for each error, and takes back those that did not help
"""
