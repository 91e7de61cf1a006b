"""The moose page's views."""
