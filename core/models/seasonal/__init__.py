"""A cod fishery with two seasons a year and two groups of fish (Ni and Sandal)."""
