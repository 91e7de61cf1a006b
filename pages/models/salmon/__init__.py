"""The salmon page's views."""
