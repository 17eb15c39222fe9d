"""What the shell and the panels are built from."""
