"""A Bayesian state-space assessment of a stock, from its catches and any indices."""
