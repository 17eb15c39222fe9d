"""The Energy panel."""
