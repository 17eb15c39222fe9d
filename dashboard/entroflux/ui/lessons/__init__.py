"""A lesson in progress: where the student is, and the step's card."""
