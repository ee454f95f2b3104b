"""A plan as text. `drafts` is the place to start.

editor     puts each hint at its site, in the words of `spelling`
aliases    the name of each unit's alias, and `homes` the module that defines it
namespace  the names that a module gains, and `imports` the lines that bring them in
layout     breaks the lines that have grown too long, and `formatter` has ruff finish the work
text       the edits to one file
"""
