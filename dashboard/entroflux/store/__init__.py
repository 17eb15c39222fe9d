"""Bytes under a key, on disk or in Redis, where every worker can reach them."""
