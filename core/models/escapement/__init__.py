"""Hard clam in three stages, under a shared yearly shock (Holden and Conrad)."""
