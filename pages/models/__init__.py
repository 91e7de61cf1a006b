"""A subpackage of views for each model family."""
