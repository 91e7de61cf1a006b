"""Get a result once: keys, storage, locks and the pool that runs jobs."""
