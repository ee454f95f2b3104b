"""What the code says of its units. `reader.py` lists the sources, and each is one file.

`spelling`, `prose`, `sections` and `habits` are not sources: they serve several.
"""
