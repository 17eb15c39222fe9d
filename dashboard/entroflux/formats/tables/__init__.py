"""CSV, TSV and workbooks: of reactions, of measurements and of results."""
