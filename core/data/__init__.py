"""A stock's series and tables by age, and their units."""
