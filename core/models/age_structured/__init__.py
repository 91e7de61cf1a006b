"""A stock by age class, fished along a path of yearly fishing mortalities (Ni, chapter 1)."""
