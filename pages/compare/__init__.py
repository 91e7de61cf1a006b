"""The Compare rules page."""
