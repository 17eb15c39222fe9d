"""The Ranges panel. Links and lessons know it as "spread"."""
