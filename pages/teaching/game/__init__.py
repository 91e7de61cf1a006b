"""Play the manager."""
