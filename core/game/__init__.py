"""A stock managed by hand, year by year, through a noisy survey."""
