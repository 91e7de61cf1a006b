"""Fits of a biomass model to a user's catches and indices."""
