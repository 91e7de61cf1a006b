"""Solving on several machines: Celery workers, with Redis as broker and store."""
