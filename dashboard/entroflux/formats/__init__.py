"""File formats, in and out. `read` recognises a model's file by its content."""
