"""What every reader of text needs: encodings, numerals, JSON, YAML and XML."""
