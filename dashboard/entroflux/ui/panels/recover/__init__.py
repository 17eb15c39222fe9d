"""The Theorem 2 panel."""
