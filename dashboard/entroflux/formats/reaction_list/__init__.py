"""Reaction lists, the format that people type."""
