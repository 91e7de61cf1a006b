"""Harvest rules, run in a closed loop beside the optimum."""
