"""Plotly figures as plain dicts of arrays. Nothing here knows a model."""
