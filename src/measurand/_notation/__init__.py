"""The grammar of unit strings and of numbers, in and out. Knows no unit by name."""
