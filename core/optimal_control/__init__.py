"""The best path of controls over time, for any model with a forward pass and its adjoint."""
