"""The technical terms, each explained once."""
