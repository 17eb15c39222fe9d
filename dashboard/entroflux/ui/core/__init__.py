"""The page's state, and the ways in which the server follows and edits it."""
