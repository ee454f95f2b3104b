"""One file for each output format. Each does its own escaping."""

FORMATS = ("text", "json", "github", "sarif")
