"""Fitting c to measurements."""
