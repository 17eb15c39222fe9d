"""Mass action and time, in the Law panel."""
