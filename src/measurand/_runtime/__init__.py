"""The functions that users call. Each loads the catalogue only when it first needs it."""
