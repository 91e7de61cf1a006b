"""The parts that every model page shares, driven by its family's declaration."""
