"""What to tell the user beside an error.

advice       the note
fixes        the edits that do what the note says
spelling     the author's words for the units in both
plain_names  its likely causes, for `annotate`
"""
