"""The mackerel page's views."""
