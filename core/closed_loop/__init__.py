"""Harvest rules under a manager's errors, for any model that provides a `World`."""
