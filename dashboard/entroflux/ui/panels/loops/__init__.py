"""The Loops panel."""
