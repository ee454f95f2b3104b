"""The errors that mypy itself reports about quantities, such as an argument in the wrong unit.

messages   rewords each one, and adds the plugin's note
arguments  the note on an argument, where a conversion could do harm
wording    reads types out of a message, and writes them as units
relevance  whether an error that names no type is about units
once       drops the repeats of one mistake, the plugin's own too
"""
