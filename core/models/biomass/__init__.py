"""One stock, with or without a tipping point: constant, periodic and feedback harvests.

The solvers measure the stock in units of its unfished size K, and money in K times the base price.
"""
