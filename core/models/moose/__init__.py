"""Moose in four stages, hunted for meat and costly in forest and on roads (Skonhoft)."""
