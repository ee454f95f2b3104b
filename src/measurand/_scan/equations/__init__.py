"""The second stage: each operation and each call becomes an equation between units."""
