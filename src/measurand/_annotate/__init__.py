"""`measurand annotate`: writes as annotations what the scanner knows."""
