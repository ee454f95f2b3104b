"""The scanner and mypy, each in a process of its own whose current folder is the project's root.

So neither can hold up the other, and a crash costs only a restart.
"""
