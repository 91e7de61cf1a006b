"""Catch advice: from a stock to one sentence and its table of options."""
