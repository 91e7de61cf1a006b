"""A cod-like stock in continuous age and time, under a demand curve (Steinshamn and Golubtsov)."""
