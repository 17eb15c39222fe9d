"""The Spread panel."""
