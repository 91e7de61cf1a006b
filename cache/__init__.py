"""Get a result once: keys, storage, single flight and the pools that run jobs."""
