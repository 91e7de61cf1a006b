"""The age-structured page's views."""
