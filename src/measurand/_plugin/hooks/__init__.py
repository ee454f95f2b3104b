"""One file for each feature of Python that the plugin checks."""
