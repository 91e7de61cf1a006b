"""The one-stock page and its views."""
