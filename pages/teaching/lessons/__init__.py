"""Lessons: steps on a live model page, read from plain files."""
