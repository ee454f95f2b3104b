"""A project as every command sees it: its settings, and its files with their names and text."""
