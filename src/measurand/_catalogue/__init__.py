"""What each symbol means, and what each unit is called."""
