"""Slow work, away from the web server: the queue, the worker and the tasks."""
