"""The Your stock page."""
