"""The clam page's views."""
