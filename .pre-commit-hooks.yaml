# `verbose` shows warnings, which fail nothing.
- id: measurand-scan
  name: measurand scan
  description: Find contradictions between the units that names, comments and docstrings state.
  entry: measurand scan --force-exclude
  language: python
  types_or: [python, jupyter]
  require_serial: true
  verbose: true

- id: measurand-check
  name: measurand check
  description: Check unit annotations with mypy. List NumPy and its like, and mypy, in additional_dependencies.
  entry: measurand check --units-only --force-exclude
  language: python
  additional_dependencies: ["mypy>=1.19"]
  types_or: [python, pyi, jupyter]
  require_serial: true
  verbose: true
