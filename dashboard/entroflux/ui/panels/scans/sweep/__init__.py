"""A sweep, in the Scans panel."""
