"""What the code says of its units. Each source is one file.

`reader.py` lists those that read text. Inference asks the others as it meets a number or a call:
`constants`, `factors` and `facts`.

`spelling`, `prose`, `sections` and `habits` are not sources: they serve several.
"""
