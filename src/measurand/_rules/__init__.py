"""What each operator, function and conversion does to units. Pure, and free of mypy."""
