"""A user's own stock: its data, and the file that keeps it."""
