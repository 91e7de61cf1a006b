"""The cod and capelin page and its views."""
