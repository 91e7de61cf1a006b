"""Compiling, grids, factorisation and error estimates, which know no fishery."""
