"""The mypy plugin: the only part of measurand that imports mypy.

plugin         the class that mypy talks to, with `routing` for its hooks and `project` for settings
hooks/         one file for each feature of Python
model/         between mypy's types and the rules' units
reporting      turns what the rules raise into mypy's errors
internals/     mypy's private API
checked_units  the unit of each expression, for the editor
faults         what is said when the plugin cannot do its work
outdated       stands in for all this under a mypy that is too old
"""
