"""The lessons and the game."""
